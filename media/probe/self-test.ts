import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ScreencastError } from '../errors.js';
import { ToolError } from '../ffmpeg/process.js';
import { withWorkspace } from '../files/workspace.js';
import { scanFile } from './scan.js';

/** A video of one 2x2 frame, in a format that needs no encoder. */
const sample = 'YUV4MPEG2 W2 H2 F25:1 Ip A1:1 C420jpeg\nFRAME\nxxxxxx';

/** Throws if ffprobe cannot read a video that is known to be good. Its failure on a user's file then says nothing about that file. */
export function requireWorkingProbe(ffprobe: string, signal?: AbortSignal): Promise<void> {
  return withWorkspace(async (folder) => {
    const file = path.join(folder, 'sample.y4m');
    await writeFile(file, sample);
    const fault = await scanFile(ffprobe, file, signal).then(
      ({ streams }) => (streams[0]?.track.count === 1 ? undefined : 'It found no frames.'),
      (error: unknown) => (error instanceof ToolError ? error.message : Promise.reject(error)),
    );
    if (fault === undefined) return;
    throw new ScreencastError(
      'ffmpeg-failed',
      `The ffprobe at ${ffprobe} cannot read a known good video. Install ffmpeg again, or set FFPROBE_PATH to another.\n${fault}`,
    );
  });
}
