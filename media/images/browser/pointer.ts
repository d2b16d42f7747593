import { drawShapes, shadowed } from '../svg.js';
import { type Sprite, toSprite } from './sprite.js';

const [black, white] = ['#14171f', '#ffffff'];

const stroke = (path: string, colour: string, width: number, fill = 'none'): string =>
  `<path d="${path}" fill="${fill}" stroke="${colour}" stroke-width="${width}" stroke-linecap="round" stroke-linejoin="round"/>`;

/** A dark shape in a white outline, which shows on any page. */
const solid = (path: string): string => stroke(path, white, 3.4, white) + stroke(path, black, 0.8, black);
const lines = (path: string, width: number, colour = black): string =>
  stroke(path, white, width + 2.4) + stroke(path, colour, width);
const glove = (path: string, creases: string): string => stroke(path, black, 1.3, white) + stroke(creases, black, 1.1);

const doubleArrow = solid('M-10 0l4.5-4.2v3.3h11v-3.3L10 0l-4.5 4.2v-3.3h-11v3.3z');

/** Each has its hot spot at 0,0. */
const shapes = {
  arrow: solid('M0.5 1v16.5l4.1-3.8 2.9 6.7 2.5-1.1-2.9-6.6h5.5z'),
  hand: glove(
    'M-1.9 1.4a1.9 1.9 0 0 1 3.8 0v6a1.75 1.75 0 0 1 3.5 0.5a1.7 1.7 0 0 1 3.4 0.8a1.65 1.65 0 0 1 3.3 1v4.3' +
      'c0 2.8-1.8 4-1.8 6.6h-9.8c-0.8-2.3-3.9-4.9-6.3-8.9c-1-1.9 1.2-3.2 2.5-1.7l1.4 1.9z',
    'M1.9 7.4v2.9M5.4 7.9v2.7M8.8 8.7v2.4',
  ),
  text: lines('M-3.5-9.5q3.5 0 3.5 2.5q0-2.5 3.5-2.5M0-7v14M-3.5 9.5q3.5 0 3.5-2.5q0 2.5 3.5 2.5', 1.5),
  grab: glove(
    'M-5.2 1.5v-8a1.75 1.75 0 0 1 3.5 0v-1.7a1.75 1.75 0 0 1 3.5 0v1.2a1.7 1.7 0 0 1 3.4 0v2.6a1.6 1.6 0 0 1 3.2 0v7.6' +
      'c0 2.8-1.8 4-1.8 6.6h-9.6c-0.8-2.3-3.8-4.6-6.2-8.6c-1-1.9 1.2-3.2 2.5-1.7z',
    'M-1.7-6.5v5.3M1.8-7v5.8M5.2-4.4v3.8',
  ),
  grabbing: glove(
    'M-5.2-3a1.75 1.75 0 0 1 3.5-0.6a1.75 1.75 0 0 1 3.5 0a1.7 1.7 0 0 1 3.4 0.5a1.6 1.6 0 0 1 3.2 0.9v5.4' +
      'c0 2.8-1.8 4-1.8 6.6h-9.6c-0.8-2.3-5-4.3-5-7.8c0-2 1.2-2.8 2.8-2.8z',
    'M-5.2-1v2.7M-1.7-3.6v2.4M1.8-3.6v2.4M5.2-3.1v2.4',
  ),
  'not-allowed': lines('M-7.5 0a7.5 7.5 0 0 1 15 0a7.5 7.5 0 0 1-15 0M-5.2-5.2l10.4 10.4', 2.4, '#dc2626'),
  crosshair: lines('M-9.5 0h19M0-9.5v19', 1.4),
  'ew-resize': doubleArrow,
  'ns-resize': `<g transform="rotate(90)">${doubleArrow}</g>`,
};

export type PointerShape = keyof typeof shapes;

const cursors: Record<Exclude<PointerShape, 'arrow'>, string[]> = {
  hand: ['pointer'],
  text: ['text', 'vertical-text'],
  grab: ['grab', 'move', 'all-scroll'],
  grabbing: ['grabbing'],
  'not-allowed': ['not-allowed', 'no-drop'],
  crosshair: ['crosshair', 'cell'],
  'ew-resize': ['ew-resize', 'e-resize', 'w-resize', 'col-resize'],
  'ns-resize': ['ns-resize', 'n-resize', 's-resize', 'row-resize'],
};

/** The nearest of our shapes to a value of CSS's `cursor`. A page's own images give way to the keyword after them. */
export function pointerShape(cssCursor: string): PointerShape {
  const keyword = cssCursor
    .slice(cssCursor.lastIndexOf(',') + 1)
    .trim()
    .replace(/^-webkit-/, '');
  return (
    (Object.keys(cursors) as (keyof typeof cursors)[]).find((shape) => cursors[shape].includes(keyword)) ?? 'arrow'
  );
}

/** A video is often watched at less than its size, so the pointer is larger than the system's. */
const [enlarged, pressedSize] = [1.2, 0.86];
/** How far a shape and its shadow reach from the hot spot. */
const [before, after] = [17, 28];

/** Its origin is the hot spot. */
export function drawPointer(shape: PointerShape, scale: number, pressed: boolean): Promise<Sprite> {
  const unit = scale * enlarged;
  const [hot, side] = [Math.ceil(before * unit), Math.ceil((before + after) * unit)];
  const size = { width: side, height: side };
  const placed = `<g transform="translate(${hot} ${hot}) scale(${unit * (pressed ? pressedSize : 1)})">${shapes[shape]}</g>`;
  return toSprite(drawShapes(size, shadowed(size, placed, (pressed ? 0.9 : 1.4) * unit, 0.38)), { x: hot, y: hot });
}
