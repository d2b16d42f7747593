import path from 'node:path';
import * as z from 'zod';
import { fileName, list } from '../../fields/index.js';
import { badInput } from '../../media/errors.js';
import { displayPath, fileIdentity, readableFile, statIfThere } from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { openBrowser } from '../../media/shell/open-browser.js';
import { parseOrThrow, portNumber, runOptionFields } from '../input/index.js';
import type { RunOptions } from '../model/api-types.js';
import { findProject, loadProject } from '../project/load.js';
import { withSession } from '../runtime/index.js';
import { build } from './build.js';
import { init } from './init.js';

/** Options of {@link edit}. */
export interface EditOptions extends Omit<RunOptions, 'onProgress'> {
  /** By default any free port. */
  port?: number;
  /** Show the editor in the user's browser. The command line does so by default, and the library does not. */
  open?: boolean;
}

/** A running editor. */
export interface EditorServer {
  /** It holds a token. Whoever has it on this machine can change the project. */
  url: string;
  /** The project's file. */
  project: string;
  close(): Promise<void>;
}

const schema = z.strictObject({
  inputs: list(fileName, limits.clips),
  port: portNumber.optional(),
  open: z.boolean().optional(),
  ...runOptionFields,
});

/** The project that was named, or that of these recordings, which is written if there is none. */
async function projectFor(inputs: readonly string[], options: RunOptions): Promise<string> {
  const [first = '.', second] = inputs;
  if (second === undefined && (/\.(ya?ml|json)$/i.test(first) || (await statIfThere(first))?.isDirectory())) {
    const file = await findProject(first);
    await readableFile(file);
    return file;
  }
  const existing = await findProject('.').catch(() => undefined);
  if (!existing) {
    // init would write a tape whose name is misspelt.
    for (const input of inputs) if (/\.tape$/i.test(input)) await readableFile(path.resolve(input));
    const { file } = await init([...inputs], options);
    options.onNote?.(`Wrote ${displayPath(file)}. Every edit is saved there.`);
    return file;
  }
  const used = new Set<string>();
  // A project with errors is opened all the same, and the page shows them.
  await withSession({ signal: options.signal }, (session) =>
    loadProject(existing, {}, session, async (file) => used.add(await fileIdentity(file))),
  ).catch(String);
  for (const input of inputs) {
    await readableFile(path.resolve(input));
    if (!used.has(await fileIdentity(input)))
      throw badInput(
        `${displayPath(existing)} exists, and does not use ${input}. Run "screencast edit" alone and add the clip there, or start another project with "screencast init -o other.yaml".`,
      );
  }
  return existing;
}

/**
 * Serves an editor for a project file, or for recordings, to this machine alone. It runs until it is closed, or
 * `signal` aborts.
 * @example const { url, close } = await edit('take.mov');
 * @throws {ScreencastError} What {@link probe} throws, or `output-refused`.
 */
export async function edit(inputs: string | string[] = [], options: EditOptions = {}): Promise<EditorServer> {
  const parsed = parseOrThrow(schema, { ...options, inputs });
  const { onNote } = options;
  const project = await projectFor(parsed.inputs, { signal: options.signal, onNote });
  const { serveEditor } = await import('../editor/serve.js');
  const closing = new AbortController();
  const signal = AbortSignal.any([closing.signal, ...(options.signal ? [options.signal] : [])]);
  let served = Promise.resolve();
  const url = await new Promise<string>((resolve, reject) => {
    served = withSession({ signal, onNote }, (session) =>
      serveEditor(project, parsed.port ?? 0, session, (run) => build(project, run), resolve),
    ).catch(reject);
  });
  if (parsed.open && !(await openBrowser(url))) onNote?.('No browser could be started. Open the address yourself.');
  const close = (): Promise<void> => {
    closing.abort();
    return served;
  };
  return { url, project, close };
}
