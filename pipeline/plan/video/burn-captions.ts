import { hashOf } from '../../../media/files/hash.js';
import { byLanguage, type Cue, withoutOverlaps } from '../../model/text-tracks.js';
import type { Range } from '../../model/timeline/time.js';
import { frameAt } from '../../model/timeline/timeline.js';
import { engineVersion } from '../../model/version.js';
import { inRanges } from '../expressions.js';
import type { CaptionImage } from '../plan.js';
import type { Format } from './format.js';
import type { Stretch } from './stretches.js';
import { frameNumber } from './timing-filters.js';

/** A caption on the frames of one stretch. */
export interface BurntCaption extends Range {
  image: CaptionImage;
}

/** The main language's captions, on the output's frames. */
export function captionFrames(cues: readonly Cue[], { rate, width, height }: Format): BurntCaption[] {
  return withoutOverlaps(byLanguage(cues)[0] ?? [])
    .map(({ from, to, text }) => ({
      from: frameAt(from, rate),
      to: frameAt(to, rate),
      image: { key: `${hashOf(['caption', engineVersion, text, width, height])}.png`, text, width, height },
    }))
    .filter(({ from, to }) => to > from);
}

/** Those that show in a stretch, counted from its start, so that an earlier cut leaves its key alone. */
export function captionsIn(captions: readonly BurntCaption[], { start, frames }: Stretch): BurntCaption[] {
  return captions
    .filter(({ from, to }) => to > start && from < start + frames)
    .map(({ from, to, image }) => ({ from: Math.max(0, from - start), to: Math.min(frames, to - start), image }));
}

/** Filters that lay each caption's image over its frames. An image needs no escaping, and no ffmpeg with a text library. */
export function captionFilters(captions: readonly BurntCaption[], { rate, pixels, height }: Format): string[] {
  const format = { rgb24: 'rgb', yuv444p: 'yuv444' }[pixels.format] ?? 'yuv420';
  const overlays = captions.map(({ from, to, image }, index) => {
    const [under, over] = [`[under${index}_{branch}]`, `[over${index}_{branch}]`];
    const place = `x=(W-w)/2:y=H-h-${Math.round(0.05 * height)}`;
    return `null${under};movie=${image.key}${over};${under}${over}overlay=${place}:format=${format}:enable='${inRanges(frameNumber(rate), [{ from, to }])}'`;
  });
  return overlays.length > 0 ? [...overlays, `format=${pixels.format}`] : [];
}
