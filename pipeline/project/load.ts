import path from 'node:path';
import { badInput } from '../../media/errors.js';
import { displayPath, resolveFrom, statIfThere } from '../../media/files/paths.js';
import { readDataFile } from '../../media/text/document.js';
import { parseOrThrow } from '../input/options.js';
import type { Job } from '../model/job.js';
import { projectClips } from './clips.js';
import { projectOutputs } from './outputs.js';
import { type ProjectData, projectSchema } from './schema.js';

export interface Project {
  job: Job;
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

/** Reads a project and the text files that it names. `onInput` hears of each file before it is read. */
export async function loadProject(
  given: string,
  output: string | undefined,
  encoders: readonly string[],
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
  const document = await readDataFile(file, 'invalid-input');
  const data = parseOrThrow(projectSchema, document.data ?? {}, document);
  const outputFolder = output === undefined ? path.join(folder, 'dist') : path.resolve(output);
  const { outputs, presetFiles } = await projectOutputs(document, data.outputs, outputFolder, encoders);
  for (const presetFile of presetFiles) await input(presetFile);
  const clips = await projectClips(document, data.clips, async (name) => input(await resolveFrom(folder, name)));
  return {
    job: { title: data.title, audio: data.audio, clips, outputs, inputs: [...inputs] },
    outputFolder,
    publish: data.publish,
  };
}
