import { build, trim } from '../../pipeline/index.js';
import { at, write } from './files.js';

let made = 0;

/** Builds a project of these clips into one output, and gives that file with the result. */
export async function edited(clips, { file = 'out.mp4', preset, ...rest } = {}, options = {}) {
  made += 1;
  const project = write(
    `project-${made}.json`,
    JSON.stringify({ clips: [clips].flat(), outputs: [{ file, preset }], ...rest }, undefined, 1),
  );
  const folder = at(`built-${made}`);
  const result = await build(project, { output: folder, ...options });
  return { ...result, file: result.outputs[0].file, folder };
}

/** Trims a recording into a new file, and gives that file with the notes as one text. */
export async function trimmed(source, options = {}, extension = 'mp4') {
  made += 1;
  const file = at(`trimmed-${made}.${extension}`);
  const { notes } = await trim(source, { ...options, output: file });
  return { file, notes: notes.join('\n') };
}
