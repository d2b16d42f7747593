import type { Point, Size } from '../../../media/geometry.js';
import { type Artwork, placeFilter, type Range, type Sheet } from '../../model/index.js';
import type { Chunk } from '../plan.js';
import { rescale } from './colour.js';
import type { Format } from './format.js';
import { sheetOf, sheetSource, timedSteps, withAlpha } from './overlays.js';

/** Video from another source, laid over a stretch's frames from `from` on. It is encoded first, as a chunk of its own. */
export interface Inset extends Point, Size {
  part: Chunk;
  from: number;
  /** One for each of its frames. */
  opacities: number[];
  /** An image of its size, whose alpha gives it its shape. */
  mask?: Artwork;
  mirror?: boolean;
}

export const insetFrames = ({ from, part }: Inset): Range => ({ from, to: from + part.frames });

export function insetFilters(
  insets: readonly Inset[],
  name: string,
  { pixels, rate }: Format,
): { filters: string[]; sheets: Sheet[] } {
  const sheets: Sheet[] = [];
  const filters = insets.map((inset, index) => {
    const { part, from, opacities, mask, x, y, width, height } = inset;
    const label = (role: string): string => `[${role}_${name}${index}_{branch}]`;
    const counted = 'settb=1,setpts=N';
    const read = [
      `movie=${part.key}`,
      ...(inset.mirror ? ['hflip'] : []),
      ...rescale(`w=${width}:h=${height}`, pixels, withAlpha(pixels)),
    ].join(',');
    const sheet = mask && sheetOf([{ artwork: mask }]);
    if (sheet) sheets.push(sheet);
    const shaped = sheet
      ? [
          `${read},${counted}${label('video')}`,
          `${sheetSource(sheet)},format=rgba,alphaextract,tpad=stop=${part.frames - 1}:stop_mode=clone,${counted}${label('mask')}`,
          `${label('video')}${label('mask')}alphamerge`,
        ].join(';')
      : read;
    const timed = timedSteps(
      opacities.map((opacity, step) => ({ from: from + step, opacity })),
      rate,
    );
    const place = placeFilter([{ ...insetFrames(inset), x, y }], pixels.format, rate);
    return `null${label('under')};${shaped},${timed.join(',')}${label('over')};${label('under')}${label('over')}${place}`;
  });
  return { filters: filters.length > 0 ? [...filters, `format=${pixels.format}`] : [], sheets };
}
