import path from 'node:path';
import { type KeyProblem, parseWith } from '../../fields/index.js';
import { badInput, type Problem, problemsError, ScreencastError } from '../../media/errors.js';
import { displayPath, readableFile, readBytes, resolveFrom, statIfThere } from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { readDataFile } from '../../media/text/document.js';
import { openClips } from '../analysis/index.js';
import { editKeys } from '../edits/index.js';
import { describePlace, encodingName, located, resolveSpeech } from '../input/index.js';
import { type ClipSpec, isScripted, type Job } from '../model/index.js';
import type { Session } from '../runtime/index.js';
import { projectClips } from './clips.js';
import { projectOutputs } from './outputs.js';
import { readableParts } from './readable.js';
import { type ProjectData, projectSchema } from './schema.js';
import { withStyle } from './style.js';
import { withVoice } from './voice.js';

export interface Project {
  job: Job;
  /** The file's data as it is spelt, and as it is understood. */
  written: unknown;
  data: ProjectData;
  /** The code page of its text files, if it names one. */
  encoding?: string;
  outputFolder: string;
  publish: ProjectData['publish'];
}

export async function findProject(given: string): Promise<string> {
  const target = path.resolve(given);
  if (!(await statIfThere(target))?.isDirectory()) return target;
  for (const name of ['screencast.yaml', 'screencast.yml', 'screencast.json']) {
    if (await statIfThere(path.join(target, name))) return path.join(target, name);
  }
  const where = target === process.cwd() ? 'this folder' : displayPath(target);
  throw badInput(`There is no screencast.yaml in ${where}. Make one with "screencast init", or name a project file.`);
}

/** The project's `encoding`, which must be known before the file itself can be decoded. */
async function declaredEncoding(file: string): Promise<string | undefined> {
  await readableFile(file);
  const start = (await readBytes(file, 0, limits.documentBytes)).toString('latin1');
  return /^(?:encoding|[ \t]{0,4}"encoding") *: *["']?([\w.:-]+)/m.exec(start)?.[1];
}

/** A clip's key at the top of the file has lost its indentation. */
function withClipAdvice({ path: at, message }: KeyProblem): KeyProblem {
  const [key = ''] = at;
  const misplaced = at.length === 1 && Object.hasOwn(editKeys, key) && !Object.hasOwn(projectSchema.shape, key);
  return { path: at, message: misplaced ? 'belongs to a clip. Indent it under the clip that it is for.' : message };
}

/** What opening the clips would find wrong, such as a missing file or a time past its end. */
function sourceProblems(clips: readonly ClipSpec[], session: Session): Promise<Problem[]> {
  return openClips(
    clips.filter((spec) => !isScripted(spec)),
    session,
  ).then(
    () => [],
    (error: unknown) =>
      error instanceof ScreencastError && error.code === 'invalid-input' ? error.problems : Promise.reject(error),
  );
}

/** Reads a project and the text files that it names. `onInput` hears of each file before it is read. `bytes` stand in for the project's own. */
export async function loadProject(
  given: string,
  { output, encoding, bytes, strict }: { strict?: boolean; output?: string; encoding?: string; bytes?: Buffer },
  session: Session,
  onInput: (file: string) => unknown,
): Promise<Project> {
  const inputs = new Set<string>();
  const input = async (file: string): Promise<string> => {
    inputs.add(file);
    await onInput(file);
    return file;
  };
  const file = await input(await findProject(given));
  const folder = path.dirname(file);
  const text = { encoding: encoding ?? (await declaredEncoding(file)), note: session.note, inProject: true };
  const document = await readDataFile(file, 'invalid-input', text, bytes);
  text.encoding ??= encodingName.safeParse(Object(document.data).encoding).data;
  const { value: data, problems: keyProblems } = parseWith(projectSchema, document.data ?? {});
  const written = data ?? readableParts(document.data);
  const outputFolder = output === undefined ? path.join(folder, 'dist') : path.resolve(output);
  const { outputs, presetFiles, ...ofOutputs } = await projectOutputs(
    document,
    written.outputs,
    outputFolder,
    session.tools.encoders,
    text,
  );
  for (const presetFile of presetFiles) await input(presetFile);
  const locate = async (name: string): Promise<string> => input(await resolveFrom(folder, name));
  const { clips, ...ofClips } = await projectClips(document, written.clips, text, locate, {
    folder,
    outputFolder,
    strict: strict || data?.strict,
    onInput: input,
  });
  const problems = [...located(document, keyProblems.map(withClipAdvice)), ...ofOutputs.problems, ...ofClips.problems];
  if (!data || problems.length > 0)
    throw problemsError('invalid-input', [...problems, ...(await sourceProblems(clips, session))]);
  const styled = data.style
    ? await withStyle(clips, data.style, (...keys) => describePlace(document, ['style', ...keys]), locate)
    : clips;
  const voiced = await withVoice(styled, data, describePlace(document, ['voice']), locate);
  const { music, ...levels } = data.audio ?? {};
  const place = describePlace(document, ['audio', 'music']);
  const audio = {
    ...levels,
    music: music && { ...music, file: await input(await resolveFrom(folder, music.file)), place },
  };
  const speech = await resolveSpeech(data, folder, document);
  return {
    job: { title: data.title, audio, speech, clips: voiced, outputs, iterative: true, inputs: [...inputs] },
    written: document.data,
    data,
    encoding: text.encoding,
    outputFolder,
    publish: data.publish,
  };
}
