import { stillDemuxer } from '../../../media/probe/demuxers.js';
import { alphaDecoder } from '../../../media/probe/display.js';
import type { Rate, VideoFacts } from '../../../media/probe/facts.js';
import type { VideoSettings } from '../../../presets/index.js';
import { sourceBox, visibleBox } from '../../edits/index.js';
import type { Clip, Layer, Overlay, Sheet, Source, Span, Stretch } from '../../model/index.js';
import {
  findLastSorted,
  inRanges,
  intersectRanges,
  isDrawn,
  layers,
  mergeRanges,
  sameBox,
  secondsAt,
} from '../../model/index.js';
import { sourceRead } from '../commands.js';
import type { Chunk, Read } from '../plan.js';
import { seekVideo } from '../seek.js';
import { decimateFilters, heartbeatFrames } from './decimate-filters.js';
import { effectFilters, needsFullChroma } from './effect-filters.js';
import { planEffects } from './effects.js';
import type { Format } from './format.js';
import { framingFilters, normalizeFrames } from './framing-filters.js';
import { type Inset, insetFilters, insetFrames } from './insets.js';
import { overlayChanges, overlayFilters } from './overlays.js';
import { asSeenBy } from './sections.js';
import { fpsFilter, freshFrames, spareFrames, startTime, timingFilters } from './timing-filters.js';

/** Decoding costs by the pixel, and encoding mostly by how much changes, which the source's bytes hint at. */
function estimateCost(video: VideoFacts, { spans, frames }: Stretch, format: Format): number {
  const [from, to] = [secondsAt(spans[0]?.from ?? 0, format.rate), secondsAt(spans.at(-1)?.to ?? 0, format.rate)];
  const before = findLastSorted(video.keyframes, ({ time }) => time <= from);
  const after = findLastSorted(video.keyframes, ({ time }) => time < to) + 1;
  const start = video.keyframes[before] ?? { time: 0, frame: 0, offset: 0 };
  const end = video.keyframes[after] ?? { time: video.end, frame: video.times.length, offset: video.bytes };
  const share = Math.min(1, (to - start.time) / Math.max(0.001, end.time - start.time));
  const decoded = (end.frame - start.frame) * video.width * video.height;
  return Math.round(share * (decoded + 200 * (end.offset - start.offset)) + frames * format.width * format.height);
}

interface Additions {
  /** The frames since the last keyframe was due. */
  phase?: number;
  /** All of the clip's, on the output's frames. */
  pieces?: Span[];
  overlays?: Overlay[];
  webcam?: Inset[];
  /** The end of the clip before, which fades away over this one. */
  outgoing?: Inset[];
}

/** The filters that turn one stretch of a clip into finished frames, split where other outputs can branch off. */
export function planFrames(
  clip: Clip,
  stretch: Stretch,
  format: Format,
  settings: VideoSettings,
  { phase = 0, pieces = stretch.spans, overlays = [], webcam = [], outgoing = [] }: Additions = {},
): Pick<Chunk, 'read' | 'filters' | 'cost' | 'images'> {
  const { facts } = clip.source;
  const { video } = facts;
  const { rate, variable } = format;
  const beat = heartbeatFrames(rate, settings.keyframeInterval);
  const effects = planEffects({ ...clip, pieces, rate }, stretch);
  const moving = [...webcam, ...outgoing].map(insetFrames).map(({ from, to }) => ({ from, to: to + 1 }));
  const changes = intersectRanges(
    { from: 1, to: stretch.frames },
    mergeRanges([...effects.changes, ...overlayChanges(overlays), ...moving]),
  );
  const fresh = freshFrames(video, stretch, rate);
  const needed =
    fresh && mergeRanges([...fresh, ...changes, { from: stretch.frames - 2, to: Number.POSITIVE_INFINITY }]);
  const skipCopies = needed ? [`select='${inRanges('pts', needed)}+not(mod(pts+${phase},${beat}))'`] : [];
  const isNeeded = (frame: number): boolean =>
    !needed || (frame + phase) % beat === 0 || intersectRanges({ from: frame, to: frame + 1 }, needed).length > 0;
  const arriving = (): number[] => [...Array(stretch.frames + spareFrames).keys()].filter(isNeeded);
  const { width, height } = visibleBox(clip);
  const showsAll = effects.views.every(({ box }) => sameBox(box, sourceBox(clip.source)));
  // A video that we drew has a frame only where it changes, so skipping the copies leaves nothing to compare.
  const decimated = variable && !isDrawn(clip.source);
  const needs = {
    decimated,
    fullChroma: needsFullChroma(effects, { width, height }),
    yuv: effects.onSource.some(({ needsYuv }) => needsYuv),
    whole: showsAll,
  };
  const { filters: steady, frame: whole } = normalizeFrames(video, format, needs);
  const state = showsAll ? whole : { ...whole, width, height };
  const seen = asSeenBy(stretch, clip.source, rate);
  const shared = [
    ...timingFilters(seen.facts, stretch, rate),
    ...skipCopies,
    ...steady,
    ...effectFilters(showsAll ? { ...effects, views: [] } : effects, whole, state, rate, arriving),
  ];
  const images: Sheet[] = [];
  const keep = ({ filters, sheets }: { filters: string[]; sheets: Sheet[] }): string[] => {
    images.push(...sheets);
    return filters;
  };
  const draw = (drawn: readonly Layer[], pixels = format.pixels): string[] =>
    keep(overlayFilters(overlays, drawn, pixels, rate));
  const filters = [
    ...(decimated ? decimateFilters(video, state, stretch.frames, rate, { beat, phase, forced: changes }) : []),
    ...framingFilters(state, format, (pixels) => draw(layers.recording, pixels)),
    ...draw(layers.frame),
    ...keep(insetFilters(webcam, 'webcam', format)),
    ...effects.onResult.flatMap((effect) => effect.filters(format.pixels.format)),
    ...keep(insetFilters(outgoing, 'outgoing', format)),
    ...draw(layers.top),
    ...(needed && !variable ? [fpsFilter(rate)] : []),
    `trim=end_pts=${stretch.frames}`,
  ];
  return {
    read: { ...videoRead(clip.source, stretch, rate, shared), identity: seen.identity },
    filters,
    images,
    cost: estimateCost(video, stretch, format),
  };
}

export function videoRead(source: Source, stretch: Stretch, rate: Rate, filters: readonly string[]): Read {
  const { facts } = source;
  const seek = seekVideo(facts, startTime(stretch, facts.video, rate));
  const read = sourceRead(source, seek, `[0:${facts.video.index}]${filters.join(',')}`);
  const decoder = facts.video.backdrop ? alphaDecoder(facts.video) : [];
  return {
    ...read,
    ...(decoder.length > 0 && { options: [...(read.options ?? []), ...decoder] }),
    ...(facts.demuxer === stillDemuxer && { still: true }),
  };
}
