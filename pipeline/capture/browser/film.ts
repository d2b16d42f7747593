import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { Compositor, type Layer, type Shot } from '../../../media/browser/compositor.js';
import { type Change, type Drawn, writeDrawnVideo } from '../../../media/drawn/video.js';
import type { Box, Size } from '../../../media/geometry.js';
import { clipped, type Tour } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';

export const videoSize = ({ size, scale }: Tour): Size => ({
  width: Math.round(size.width * scale),
  height: Math.round(size.height * scale),
});

/** The video's pixels that a box of the page touches, if any. */
export function inVideo({ x, y, width, height }: Box, tour: Tour): Box[] {
  const [left, top] = [Math.floor(x * tour.scale), Math.floor(y * tour.scale)];
  const [right, bottom] = [Math.ceil((x + width) * tour.scale), Math.ceil((y + height) * tour.scale)];
  const box = clipped(
    { x: left, y: top, width: right - left, height: bottom - top },
    { x: 0, y: 0, ...videoSize(tour) },
  );
  return box.width > 0 && box.height > 0 ? [box] : [];
}

/** A take's video, which is painted and written while the browser makes the next frame. */
export class Film {
  frames = 0;
  private readonly compositor: Compositor;
  private readonly changes = new PassThrough({ objectMode: true, highWaterMark: 4 });
  private readonly written: Promise<Drawn>;

  constructor(tour: Tour, file: string, { tools, signal }: Session) {
    const size = videoSize(tour);
    this.compositor = new Compositor(size);
    const video = { ...size, pixels: this.compositor.pixels, fps: tour.fps, changes: this.changes };
    this.written = writeDrawnVideo({ ...video, frames: () => this.frames }, file, {
      ffprobe: tools.ffprobe.path,
      signal,
    });
    this.written.catch(String);
  }

  /** Adds a frame. Without a shot, the page is as it was. */
  async add(shot: Shot | undefined, layers: readonly Layer[]): Promise<void> {
    const change: Change = { frame: this.frames, paint: () => this.compositor.paint(shot, layers) };
    this.frames += 1;
    if (this.changes.destroyed) await this.written;
    else if (!this.changes.write(change))
      await Promise.race([once(this.changes, 'drain').catch(() => this.written), this.written]);
  }

  finish(): Promise<Drawn> {
    this.changes.end();
    return this.written;
  }

  async discard(): Promise<void> {
    this.changes.destroy();
    await this.written.catch(String);
  }
}
