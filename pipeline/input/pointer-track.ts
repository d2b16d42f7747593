import { readFile } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { quote } from '../../fields/index.js';
import { badInput } from '../../media/errors.js';
import { displayPath } from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { readText } from '../../media/text/decode.js';
import { jsonOrNothing } from '../../media/text/json-line.js';
import type { Click, KeyPress, PointerSample, PointerTrack, Range } from '../model/index.js';
import { eventKinds, mergeRanges, mouseButtons, systems } from '../model/index.js';
import { LineFaults } from './lines.js';

// A pointer track is a line of JSON about the take, and then a line for each move or event. It can be read up to wherever
// it stops. Version 2 adds the events, and a track without them is still written as version 1.

const whole = z.number().int().min(0);
const size = { width: whole.min(1), height: whole.min(1) };
const header = z.object({
  version: z.literal([1, 2]),
  desktop: z.object(size),
  region: z.object({ x: whole, y: whole, ...size }),
  recorded: z.array(z.enum(eventKinds)).default([]),
  system: z.enum(systems).optional(),
});
const sample = z.tuple([z.number(), z.number(), z.number()]);
const event = z.union([
  z.strictObject({ time: z.number(), x: z.number(), y: z.number(), button: z.enum(mouseButtons) }),
  z.strictObject({ time: z.number(), keys: z.array(z.string().trim().min(1).max(20)).min(1).max(6) }),
  z.strictObject({ typing: z.tuple([z.number(), z.number()]).refine(([from, to]) => from < to) }),
]);

export const trackBeside = (take: string): string =>
  `${take.slice(0, take.length - path.extname(take).length)}.pointer.jsonl`;

export const sampleLine = ([seconds, x, y]: PointerSample): string => `[${seconds.toFixed(3)},${x},${y}]\n`;

export function eventLine(each: Click | KeyPress | Range): string {
  const rounded = (seconds: number): number => Number(seconds.toFixed(3));
  const fields =
    'time' in each ? { ...each, time: rounded(each.time) } : { typing: [rounded(each.from), rounded(each.to)] };
  return `${JSON.stringify(fields)}\n`;
}

export function trackText({ desktop, region, pointer, recorded, system, clicks, keys, typing }: PointerTrack): string {
  const about =
    recorded.length > 0 ? { version: 2, desktop, region, recorded, system } : { version: 1, desktop, region };
  const lines = [...[...clicks, ...keys, ...typing].map(eventLine), ...pointer.map(sampleLine)];
  return `${JSON.stringify(about)}\n${lines.join('')}`;
}

/** With `afterCrash`, lines that were not written whole are passed over. */
export async function readTrack(file: string, afterCrash = false): Promise<PointerTrack> {
  const text = afterCrash ? await readFile(file, 'utf8') : await readText(file, undefined, limits.trackBytes);
  const [first = '', ...lines] = text.split('\n');
  const about = header.safeParse(jsonOrNothing(first)).data;
  if (!about)
    throw badInput(
      `${displayPath(file)} is not a pointer track of version 1 or 2. Give the one that "record" wrote, or update screencast-pipeline.`,
    );
  const { version, ...facts } = about;
  const schema = version === 1 ? sample : z.union([sample, event]);
  const advice =
    version === 1
      ? 'is not a position. Write [seconds,x,y], or remove the line.'
      : 'is not a position or an event. Write [seconds,x,y], {"time":1,"x":40,"y":30,"button":"left"} or {"time":1,"keys":["Ctrl","S"]}, or remove the line.';
  const faults = new LineFaults(file);
  const entries = lines.flatMap((line, index) => {
    const { data } = schema.safeParse(jsonOrNothing(line));
    if (!data && line.trim() && !afterCrash) faults.add(index + 2, `${quote(line)} ${advice}`);
    return data ? [data] : [];
  });
  faults.throwIfAny();
  const byTime = (a: { time: number }, b: { time: number }): number => a.time - b.time;
  return {
    ...facts,
    pointer: entries.filter((each) => Array.isArray(each)).sort(([a], [b]) => a - b),
    clicks: entries.filter((each) => 'button' in each).sort(byTime),
    keys: entries.filter((each): each is KeyPress & typeof each => 'time' in each && 'keys' in each).sort(byTime),
    typing: mergeRanges(
      entries.flatMap((each) => ('typing' in each ? { from: each.typing[0], to: each.typing[1] } : [])),
    ),
  };
}
