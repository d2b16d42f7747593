import { hashFile, memoizeFile, scratchPath } from '../../../media/files/index.js';
import { hashData } from '../../../media/hash.js';
import type { Layout, Look } from '../../../media/terminal/look.js';
import { readScreenLog, type ScreenLog } from '../../../media/terminal/screen-log.js';
import { factsVersion, type Source } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';

/** Raise it when the same screens would be drawn otherwise. */
const drawingVersion = 1;

export interface Drawing {
  name: string;
  log: ScreenLog;
  look: Look;
  layout: Layout;
  fps: number;
  frames: number;
}

/** Paints a terminal's screens as a lossless video, or finds that in the cache. */
export async function drawTake(drawing: Drawing, session: Session): Promise<Source> {
  const { name, log, look, layout, fps, frames } = drawing;
  const { tools, signal, workspace, cache } = session;
  const marginFill = 'file' in look.marginFill ? await hashFile(look.marginFill.file, signal) : look.marginFill;
  const style = hashData(['terminal', drawingVersion, factsVersion, { ...look, marginFill }, layout, fps]);
  const [file, content] = [scratchPath(workspace), hashData([style, log.identity, frames])];
  const paint = async () => {
    const { writeTerminalVideo } = await import('../../../media/terminal/paint/video.js');
    const progress = session.meter.task(log.screens * layout.width * layout.height);
    const onFrame = (frame: number): void => progress.update(frame / frames);
    const video = { screens: readScreenLog(log), look, layout, fps, frames, onFrame };
    return writeTerminalVideo(video, file, { ffprobe: tools.ffprobe.path, signal }).finally(() => progress.update(1));
  };
  // A new font may have a name or a character that was lacking. Only the fonts that were used change the frames.
  const { installedFontFiles } = await import('../../../media/terminal/paint/fonts/installed.js');
  const key = hashData([content, await installedFontFiles()]);
  const { facts, notes, fonts, sections } = await (cache ? memoizeFile(key, file, paint) : paint());
  const identity = hashData([content, fonts]);
  for (const note of notes) session.note(`${name}: ${note}`);
  const terminal = { log: { file: log.file }, layout, commands: [], keys: [], screenshots: [] };
  return { file, name, identity, facts, sections, terminal };
}
