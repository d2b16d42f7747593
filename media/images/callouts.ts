import sharp from 'sharp';
import type { Arrow, ArtworkOf } from './artwork.js';
import { openImageFile } from './image-file.js';
import { drawSetText } from './set-text.js';
import { drawShapes, quickPng, rect, shadowed, svg } from './svg.js';

const plateColour = '#14171f';

function arrowShapes({ from, control, to }: Arrow, em: number, colour: string): string {
  const heading = Math.atan2(to.y - control.y, to.x - control.x);
  const barb = (turn: number): string =>
    `${to.x - 0.52 * em * Math.cos(heading + turn)} ${to.y - 0.52 * em * Math.sin(heading + turn)}`;
  const curve = `M${from.x} ${from.y}Q${control.x} ${control.y} ${to.x} ${to.y}`;
  const head = `M${barb(0.62)}L${to.x} ${to.y}L${barb(-0.62)}`;
  return `<path d="${curve}${head}" fill="none" stroke="${colour}" stroke-width="${0.15 * em}" stroke-linecap="round" stroke-linejoin="round"/>`;
}

/** White text on a dark plate with a coloured rim, which stands out from light and dark pictures alike. */
export async function drawLabel({ size, text, plate, arrow, em, colour }: ArtworkOf<'label'>): Promise<Buffer> {
  const shapes =
    (arrow ? arrowShapes(arrow, em, colour) : '') +
    rect(
      plate,
      0.45 * em,
      `fill="${plateColour}" stroke="${colour}" stroke-width="${2 * Math.max(0.5, Math.round(em / 24))}"`,
    );
  const { input, width, height } = await drawSetText(text, em);
  const place = { left: plate.x + ((plate.width - width) >> 1), top: plate.y + ((plate.height - height) >> 1) };
  return quickPng(drawShapes(size, shadowed(size, shapes, 0.2 * em, 0.35)).composite([{ input, ...place }]));
}

export function drawOutline({ size, line, em, colour }: ArtworkOf<'outline'>): Promise<Buffer> {
  const stroke = (width: number, opacity: number): string =>
    rect(line, 0.3 * em, `fill="none" stroke="${colour}" stroke-width="${width}" stroke-opacity="${opacity}"`);
  const width = 2 * Math.max(1, Math.round(em / 16));
  return quickPng(drawShapes(size, stroke(3 * width, 0.18) + stroke(width, 1)));
}

export function drawSpotlight({ size, holes, em }: ArtworkOf<'spotlight'>): Promise<Buffer> {
  const shade = sharp({ create: { ...size, channels: 4, background: { r: 12, g: 18, b: 40, alpha: 0.56 } } });
  // Each hole is drawn at its own size, since drawing a whole frame as SVG takes several times as long.
  const cutouts = holes.map(({ opacity, ...hole }) => {
    const [left, top] = [Math.max(0, hole.x), Math.max(0, hole.y)];
    const part = {
      width: Math.min(size.width, hole.x + hole.width) - left,
      height: Math.min(size.height, hole.y + hole.height) - top,
    };
    const shape = rect({ ...hole, x: hole.x - left, y: hole.y - top }, 0.35 * em, `fill-opacity="${opacity}"`);
    return { input: svg(part, shape), left, top, blend: 'dest-out' as const };
  });
  return quickPng(shade.composite(cutouts));
}

export async function drawImage({ size, image }: ArtworkOf<'image'>): Promise<Buffer> {
  return quickPng((await openImageFile(image, size)).resize({ ...size, fit: 'fill' }));
}
