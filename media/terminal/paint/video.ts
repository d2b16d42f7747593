import { type Change, type Drawn, writeDrawnVideo } from '../../drawn/video.js';
import type { Layout, Look } from '../look.js';
import type { Screen } from '../screen.js';
import { Painter } from './painter.js';

/** Screens in order of their frames, the first at frame 0. Those from `frames` on are left out. */
export interface TerminalVideo {
  screens: AsyncIterable<Screen> | Iterable<Screen>;
  look: Look;
  layout: Layout;
  fps: number;
  frames: number;
  onFrame?(frame: number): void;
}

/**
 * Paints the screens into a lossless video. `fonts` are the installed ones that it drew with. Without any, the frames are the
 * same on every machine.
 */
export async function writeTerminalVideo(
  { screens, look, layout, fps, onFrame, ...video }: TerminalVideo,
  file: string,
  tools: { ffprobe: string; signal?: AbortSignal },
): Promise<Drawn & { notes: string[]; fonts: string[] }> {
  const [painter, frames] = [await Painter.open(look, layout), Math.max(1, video.frames)];
  async function* changes(): AsyncGenerator<Change> {
    let any = false;
    for await (const screen of screens) {
      const frame = any ? screen.frame : 0;
      if (frame >= frames) break;
      any = true;
      yield { frame, paint: () => painter.paint(screen) };
      onFrame?.(frame);
    }
    if (!any) yield { frame: 0, paint: () => painter.paint({ frame: 0, columns: 0, rows: [] }) };
  }
  const { width, height } = layout;
  const drawing = { pixels: painter.pixels, width, height, fps, changes: changes(), frames: () => frames };
  return { ...(await writeDrawnVideo(drawing, file, tools)), notes: painter.notes, fonts: [...painter.fonts.used] };
}
