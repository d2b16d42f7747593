import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { displayPath, isRunning, statIfThere } from '../../media/files/index.js';
import { quotePath } from '../../media/shell/quote.js';
import { jsonOrNothing } from '../../media/text/json-line.js';
import { trackBeside } from '../input/index.js';
import { mouseModes } from '../model/index.js';
import { guardOutputs, outputRefused } from '../runtime/index.js';

// While it is recorded and finished, a take lies in a folder beside its output, with all that finishing it needs.

const metadataSchema = z.object({
  version: z.literal(1),
  preset: z.record(z.string(), z.unknown()),
  mouse: z.enum(mouseModes),
  duration: z.number().optional(),
  loudness: z.number().optional(),
  keepRaw: z.boolean(),
  /** The take is the whole desktop, and has a pointer track. */
  tracked: z.boolean(),
  /** The take has a track with clicks or keys, which goes beside the output. */
  events: z.boolean().default(false),
  fps: z.number(),
  pid: z.number(),
});

export type TakeMetadata = z.output<typeof metadataSchema>;

const suffix = '.recording';

export interface TakeFiles {
  folder: string;
  capture: string;
  microphone: string;
  track: string;
  notes: string;
  /** What `keepRaw` leaves. */
  raw: string;
}

export function takeFiles(output: string): TakeFiles {
  const folder = output + suffix;
  const { dir, name } = path.parse(output);
  const inside = (file: string): string => path.join(folder, file);
  return {
    folder,
    capture: inside('capture.mkv'),
    microphone: inside('microphone.mka'),
    track: inside('pointer.jsonl'),
    notes: inside('take.json'),
    raw: path.join(dir, `${name}.raw.mkv`),
  };
}

export const recoveryAdvice = (output: string): string =>
  `Finish it with: screencast record --recover -o ${quotePath(output)}`;

export async function readTakeMetadata(output: string): Promise<TakeMetadata | undefined> {
  return metadataSchema.safeParse(jsonOrNothing(await readFile(takeFiles(output).notes, 'utf8').catch(() => ''))).data;
}

export async function isLive(output: string, { pid }: TakeMetadata): Promise<boolean> {
  const { capture, notes } = takeFiles(output);
  // A process id can be reused, so the capture must also have been written just now.
  return (
    isRunning(pid) &&
    pid !== process.pid &&
    Date.now() - ((await statIfThere(capture)) ?? (await stat(notes))).mtimeMs < 5000
  );
}

/** A take cannot be made again, so not even an earlier one of ours is replaced unasked. */
export async function guardTake(
  output: string,
  { keepRaw, events }: Pick<TakeMetadata, 'keepRaw' | 'events'>,
  force: boolean | undefined,
): Promise<void> {
  const { raw } = takeFiles(output);
  const files = [output, ...(keepRaw ? [raw, trackBeside(raw)] : []), ...(events ? [trackBeside(output)] : [])];
  for (const file of force ? [] : files) {
    if ((await statIfThere(file))?.size)
      throw outputRefused(file, 'exists. Choose another output, or replace it with --force.');
  }
  await guardOutputs(files, { inputs: [], force: true });
}

/** Refuses to record over an unfinished take, and tells of any others in the folder. */
export async function checkUnfinishedTakes(output: string, note: (text: string) => void): Promise<void> {
  const folder = path.dirname(output);
  for (const name of (await readdir(folder).catch(() => [])).filter((each) => each.endsWith(suffix))) {
    const other = path.join(folder, name.slice(0, -suffix.length));
    const notes = await readTakeMetadata(other);
    const live = notes && (await isLive(other, notes));
    const unfinished = `has a recording that was not finished. ${recoveryAdvice(other)}`;
    if (other === output)
      throw outputRefused(
        output,
        live
          ? 'is being recorded now. Choose another output.'
          : `${unfinished}\nOr delete ${displayPath(other + suffix)} to give it up.`,
      );
    if (notes && !live) note(`${displayPath(other)} ${unfinished}`);
  }
}
