// Videos of text that are drawn here, so they need only Node, and every pixel of a secret is known.
import sharp from 'sharp';
import { drawText } from '../../../media/images/text.js';
import { painted } from '../make.js';
import { decode } from '../read.js';

const [paper, ink] = [60, 235];

async function glyphs(text, size) {
  const style = { width: 4000, height: 200, size, colour: '#fff', align: 'left', weight: 'Regular' };
  // The bars give every piece the same top and bottom, and are cut off again.
  const alpha = async (words) =>
    sharp((await drawText(words, style)).input)
      .extractChannel('alpha')
      .raw()
      .toBuffer({ resolveWithObject: true });
  const [{ data, info }, bar] = [await alpha(`| ${text} |`), Math.round(size * 0.33)];
  return { data, stride: info.width, left: bar, width: info.width - 2 * bar, height: info.height };
}

/** A row of pieces. One in an array is secret. */
export async function row(pieces, size = 18) {
  return Promise.all(
    [pieces].flat().map(async (piece) => ({ ...(await glyphs(String(piece), size)), secret: Array.isArray(piece) })),
  );
}

/**
 * Makes a video from `layout(frame)`, which gives `[row, x, y, options]` for each row that shows. `shown` is how many pixels of the
 * row are typed, `scale` zooms it, and `strength` fades it. Gives the file, and each frame's secret pixels and other ink.
 */
export async function drawnVideo(name, settings, layout) {
  const { width, height, top = 0 } = settings;
  const frames = [];
  const file = await painted(name, settings, (pixels, index) => {
    pixels.fill(paper);
    const marks = { secret: [], other: [] };
    for (const [pieces, x, y, { shown = 1e9, scale = 1, strength = 1 } = {}] of layout(index)) {
      let start = 0;
      for (const piece of pieces) {
        const alphaAt = (u, v) =>
          u >= 0 && u < piece.width ? (piece.data[v * piece.stride + piece.left + u] ?? 0) : 0;
        for (let down = 0; down < piece.height * scale; down += 1) {
          for (let along = 0; along < Math.min(piece.width, shown - start) * scale; along += 1) {
            const [px, py, u, v] = [
              Math.round(x + start * scale) + along,
              Math.round(y) + down,
              along / scale,
              down / scale,
            ];
            const across = (line) => alphaAt(u | 0, line) * (1 - (u % 1)) + alphaAt((u | 0) + 1, line) * (u % 1);
            const alpha = (strength * (across(v | 0) * (1 - (v % 1)) + across((v | 0) + 1) * (v % 1))) / 255;
            if (px < 0 || px >= width || py < top || py >= height) continue;
            pixels[py * width + px] = paper + (ink - paper) * alpha;
            if (alpha > 0.15) marks[piece.secret ? 'secret' : 'other'].push(py * width + px);
          }
        }
        start += piece.width;
      }
    }
    frames.push(marks);
  });
  return { file, frames, width, height, fps: settings.fps ?? 30 };
}

/** The frames of a build that show any pixel of a secret, and the share of the other text that it hides. */
export async function exposure(built, { frames, width, height, fps }) {
  const decoded = await decode(built, `fps=${fps},format=yuv444p,crop=${width}:${height}:0:0`);
  if (decoded.length !== frames.length) throw new Error(`${decoded.length} frames instead of ${frames.length}`);
  const leaks = frames.flatMap(({ secret }, index) =>
    secret.some((at) => decoded[index].pixels[at] > 30) ? index : [],
  );
  const hidden = frames.flatMap(({ other }, index) => other.map((at) => decoded[index].pixels[at] < 30));
  return { leaks, hidden: hidden.filter(Boolean).length / hidden.length };
}
