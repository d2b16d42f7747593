import { quote } from '../../fields/index.js';
import { type Problem, problemsError } from '../../media/errors.js';
import { realPath } from '../../media/files/index.js';
import { expandPattern } from '../../media/files/patterns.js';
import type { TextOptions } from '../../media/text/options.js';
import type { Place, Script } from '../model/index.js';
import { readTape } from './tape/index.js';

/** What a project's scripts share. */
export interface ScriptContext {
  folder: string;
  outputFolder: string;
  /** Holds for the clips that do not say otherwise. */
  strict?: boolean;
  onInput(file: string): unknown;
}

/** The files that a script's `depends` stands for. */
export async function findDependencies(
  patterns: readonly string[] | undefined,
  { folder, outputFolder, onInput, place }: ScriptContext & { place: Place },
): Promise<string[] | undefined> {
  const depends = new Set<string>();
  const problems: Problem[] = [];
  for (const [index, pattern] of patterns?.entries() ?? []) {
    // The build's own outputs would make every take stale.
    const { files } = await expandPattern(pattern.replaceAll('\\', '/'), await realPath(outputFolder), folder);
    const message = `${place('depends', index)} is ${quote(pattern)}, which matches no file. Correct it. A pattern leaves out names that start with a dot, so list those one by one.`;
    if (files.length === 0) problems.push({ message });
    for (const each of files) depends.add(each);
  }
  if (problems.length > 0) throw problemsError('invalid-input', problems);
  for (const each of depends) await onInput(each);
  return patterns && [...depends];
}

/** Reads a project's tape, and finds the files that it depends on. It runs nothing. */
export async function readScript(
  file: string,
  { depends, strict }: { depends?: string[]; strict?: boolean },
  context: ScriptContext & { text: TextOptions; place: Place },
): Promise<Script> {
  const { folder, onInput } = context;
  const tape = await readTape(file, context.text, onInput, folder);
  return { tape, folder, strict: strict ?? context.strict, depends: await findDependencies(depends, context) };
}
