import path from 'node:path';
import { stringify } from 'yaml';
import * as z from 'zod';
import { fileName, list } from '../../fields/index.js';
import { displayPath, portablePath, statIfThere, writeFileAtomic } from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { openClips } from '../analysis/index.js';
import { parseOrThrow, runOptionFields } from '../input/index.js';
import type { RunOptions } from '../model/api-types.js';
import { type Clip, fileClip, formatTime, sourceLabel, type Tour } from '../model/index.js';
import { findPage, namesPage } from '../project/tour/page.js';
import { guardOutputs, outputRefused, withSession } from '../runtime/index.js';

/** Options of {@link init}. */
export interface InitOptions extends RunOptions {
  /** The project file to write. By default it is `screencast.yaml`. */
  output?: string;
  /** Replace an existing project file. */
  force?: boolean;
}

const quoted = (value: string): string => stringify(value, { defaultStringType: 'QUOTE_DOUBLE', lineWidth: 0 }).trim();

function clipLines(name: string, duration: number, about: string): string {
  const at = (share: number): string => formatTime(Math.floor(duration * share * 10) / 10);
  return `  - file: ${quoted(name)}   # ${about}
    # from: "${at(0.1)}"
    # to: "${at(0.9)}"
    # cut: ["${at(0.4)}-${at(0.5)}"]
`;
}

const tapeLines = (
  name: string,
): string => `  - terminal: ${quoted(name)}   # runs commands as you, in this file's folder
    # strict: true
    # depends: ["src/**"]
`;

const browserLines = (address: string, isServed: boolean): string =>
  `  - browser: ${quoted(address)}
${isServed ? '    # start: npm run dev   # runs the app for the take, as you\n' : ''}    # depends: ["src/**"]   # without this, every build takes it again
    scale: 2
    steps:
      # - click: Sign in   # visible text, a label, or { css: "#sign-in" }
      # - type: { into: Email, text: ada@example.com }
      # - press: Enter
      # - expect: Welcome   # the build fails if this never shows
      #   label: You are in
`;

const startingTape = `# Each line is a step. The shell starts in the project's folder.
Type "echo Hello" Enter
Sleep 2s
`;

const isTape = (file: string): boolean => /\.tape$/i.test(file);

/** A file's path, or a page. */
type Input = string | Tour['page'];

async function findInput(given: string): Promise<Input> {
  return (await namesPage(given)) ? findPage(given, process.cwd(), String) : path.resolve(given);
}

function entryLines(input: Input, folder: string, clips: readonly Clip[]): string {
  if (typeof input !== 'string')
    return 'url' in input
      ? browserLines(input.url, true)
      : browserLines(portablePath(folder, input.file) + (input.suffix ?? ''), false);
  const facts = clips.find(({ spec }) => sourceLabel(spec) === input)?.source.facts;
  if (!facts) return tapeLines(portablePath(folder, input));
  const about = `${formatTime(facts.duration)}, ${facts.video.width}x${facts.video.height}`;
  return clipLines(portablePath(folder, input), facts.duration, about);
}

/** `clips` are those of the inputs that are recordings. */
function projectText(folder: string, inputs: readonly Input[], clips: readonly Clip[]): string {
  const entries = inputs.map((input) => entryLines(input, folder, clips));
  return `# Build this with: screencast build
version: 1
title: ${quoted(path.basename(folder) || 'Screencast')}

# Clips play in this order. All times of a clip are in its own recording's time.
clips:
${entries.join('') || clipLines('take.mov', 60, 'put the name of your recording here')}
# Outputs go to dist/. To see the presets: screencast presets list
outputs:
  - { preset: web-mp4, file: screencast.mp4 }
  # The 2009 recipe:
  # - { preset: classic-intermediate, file: classic.mov }
  # - { preset: classic-flv, file: classic.flv, source: classic.mov }

# Writes index.html and embed.html. Remove it for the videos alone.
publish:
  # baseUrl: "https://example.com/screencast/"
`;
}

const schema = z.strictObject({
  recordings: list(fileName, limits.clips),
  output: fileName.default('screencast.yaml'),
  force: z.boolean().optional(),
  ...runOptionFields,
});

/**
 * Writes a commented project file for these recordings, tapes, URLs and HTML files, and gives its path. A tape that does not
 * exist is written too, as one to start from.
 * @example const { file } = await init(['take.mov']);
 * @throws {ScreencastError} What {@link probe} throws, or `output-refused`.
 */
export async function init(recordings: string[] = [], options: InitOptions = {}): Promise<{ file: string }> {
  const { output, force, ...parsed } = parseOrThrow(schema, { ...options, recordings });
  const file = path.resolve(output);
  const inputs = await Promise.all(parsed.recordings.map(findInput));
  const files = inputs.filter((input) => typeof input === 'string');
  const pages = inputs.flatMap((input) => (typeof input !== 'string' && 'file' in input ? input.file : []));
  await guardOutputs([file], { inputs: [...files, ...pages], force: true });
  if (!force && (await statIfThere(file)))
    throw outputRefused(file, 'exists already. Edit it, or start again with --force.');
  const newTapes = new Set<string>();
  for (const tape of files.filter(isTape))
    if (!(await statIfThere(tape))) newTapes.add(tape);
    else await (await import('../project/tape/index.js')).readTape(tape, {}, undefined, path.dirname(file));
  const clips = await withSession(options, (session) =>
    openClips(
      files.flatMap((input) => (isTape(input) ? [] : fileClip(input))),
      session,
    ),
  );
  for (const tape of newTapes) {
    await writeFileAtomic(tape, startingTape);
    options.onNote?.(`${displayPath(tape)} did not exist, so it is now a tape to start from.`);
  }
  await writeFileAtomic(file, projectText(path.dirname(file), inputs, clips));
  return { file };
}
