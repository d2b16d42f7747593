import type { ArtworkOf } from './artwork.js';
import { drawSetText, setText } from './set-text.js';
import { drawShapes, quickPng, rect, shadowed } from './svg.js';

/** In ems. The margin holds the shadow. */
const [capHeight, gap, margin, countSize] = [1.9, 0.3, 0.6, 0.8];

/** Keys in a row on a dark tray, and after them how often they were pressed. The row shrinks to fit its room. */
export async function drawKeyCaps({ caps, count, em: wanted, room, colour }: ArtworkOf<'keys'>): Promise<Buffer> {
  const legends = await Promise.all([...caps, ...(count > 1 ? [`×${count}`] : [])].map(setText));
  const widths = legends.map(({ width, text }, index) =>
    index >= caps.length
      ? countSize * width + 0.5
      : [...text].length === 1
        ? capHeight
        : Math.max(capHeight, width + 1),
  );
  const em = Math.min(wanted, room / widths.reduce((sum, width) => sum + width + gap, gap + 2 * margin));
  const px = (ems: number): number => Math.max(1, Math.round(ems * em));
  const [top, height, lip] = [px(margin) + px(gap), px(capHeight), px(0.1)];
  let right = top;
  const boxes = widths.map((width) => {
    right += px(width) + px(gap);
    return { x: right - px(width) - px(gap), y: top, width: px(width), height };
  });
  const tray = { x: px(margin), y: px(margin), width: right - px(margin), height: height + 2 * px(gap) };
  const size = { width: tray.width + 2 * px(margin), height: tray.height + 2 * px(margin) };
  const faces = boxes
    .slice(0, caps.length)
    .map(
      (box) =>
        rect({ ...box, y: top + (height >> 1), height: height - (height >> 1) }, 0.38 * em, `fill="${colour}"`) +
        rect({ ...box, height: height - lip }, 0.38 * em, 'fill="url(#face)"'),
    );
  const shapes = [
    '<linearGradient id="face" x2="0" y2="1"><stop stop-color="#434a5a"/><stop offset="1" stop-color="#2c313d"/></linearGradient>',
    shadowed(size, rect(tray, 0.62 * em, 'fill="#14171f" stroke="#ffffff" stroke-opacity="0.16"'), 0.2 * em, 0.35),
    ...faces,
  ];
  const texts = legends.map(async (legend, index) => {
    const { input, ...ink } = await drawSetText(legend, index < caps.length ? em : countSize * em);
    const { x = 0, width = 0 } = boxes[index] ?? {};
    return { input, left: x + ((width - ink.width) >> 1), top: top + ((height - lip - ink.height) >> 1) };
  });
  return quickPng(drawShapes(size, shapes.join('')).composite(await Promise.all(texts)));
}
