import type { Box } from '../../../media/geometry.js';
import type { Rate, VideoFacts } from '../../../media/probe/facts.js';
import { perSecond } from '../../../media/probe/rate.js';
import { type Camera, cameraViews } from '../../model/camera/camera.js';
import { sourceBox, visibleBox } from '../../model/clip.js';
import { sameBox } from '../../model/geometry/box.js';
import { zoomed } from '../../model/geometry/zoom.js';
import type { Clip, ClipSpec } from '../../model/job.js';
import { findLastSorted, intersectRanges, mergeRanges } from '../../model/timeline/ranges.js';
import { gridFrame, lengthInFrames, tickTolerance } from '../../model/timeline/sampling.js';
import type { Range } from '../../model/timeline/time.js';
import { outputFrame, type Span, secondsAt, sourceFrame } from '../../model/timeline/timeline.js';
import type { Stretch } from './stretches.js';

// What is done to a clip's video, frame by frame. Ranges here count frames.

/** The frames of the grid that show any part of a range of source time, or a source frame that does. */
export function framesShowing(range: Range, video: VideoFacts, rate: Rate): Range {
  const { times } = video;
  // Deinterlacing mixes each frame with its neighbours.
  const margin = video.interlaced ? 1 / video.fps : 0;
  const [from, to] = [Math.max(0, range.from - margin), range.to + margin];
  const first = findLastSorted(times, (time) => time <= from + 1e-6);
  const after = times[findLastSorted(times, (time) => time < to - 1e-6) + 1];
  return {
    // Before its first frame, a video that starts late shows that frame.
    from:
      first <= 0 ? 0 : Math.min(Math.floor(from * perSecond(rate) + 1e-4), gridFrame(times[first] ?? 0, video, rate)),
    to:
      after === undefined
        ? Number.POSITIVE_INFINITY
        : Math.max(
            Math.ceil(to * perSecond(rate) - 1e-4),
            gridFrame(after === times[0] ? (times[1] ?? 1e9) : after, video, rate),
          ),
  };
}

export interface Fade extends Range {
  way: 'in' | 'out';
}

/** A clip's fades, on the output's frames. */
export function fadesOf({ fadeIn = 0, fadeOut = 0 }: ClipSpec, pieces: readonly Span[], rate: Rate): Fade[] {
  const [from, to] = [pieces[0]?.at ?? 0, (pieces.at(-1)?.at ?? 0) + (pieces.at(-1)?.frames ?? 0)];
  const length = (seconds: number): number => Math.min(to - from - 1, Math.ceil(seconds * perSecond(rate) - 1e-6));
  const fades: Fade[] = [
    { way: 'in', from, to: from + length(fadeIn) },
    { way: 'out', from: to - length(fadeOut), to },
  ];
  return fades.filter((fade) => fade.to > fade.from);
}

/** The frames of the source's grid that these pieces do not show as they were recorded. */
export function alteredFrames({ spec, source }: Clip, pieces: readonly Span[], rate: Rate): Range[] {
  const faded = fadesOf(spec, pieces, rate).flatMap((fade) =>
    pieces.flatMap((piece) =>
      intersectRanges(fade, [{ from: piece.at, to: piece.at + piece.frames }]).map(({ from, to }) => ({
        from: sourceFrame(piece, from),
        to: sourceFrame(piece, to),
      })),
    ),
  );
  return mergeRanges([
    ...faded,
    ...[...(spec.redact ?? []), ...(spec.zoom ?? [])].map((range) => framesShowing(range, source.facts.video, rate)),
  ]);
}

/** On the frames of one stretch, counted from its start. Whatever does not touch the stretch is left out, so its key stays. */
export interface Effects {
  redactions: { box: Box; frames: Range[] }[];
  /** The part of the source that shows, from each frame at which that changes. */
  views: { from: number; box: Box }[];
  fades: Fade[];
  /** Frames that differ from the one before, even where the source stands still. */
  changes: Range[];
}

const cameraPaths = new WeakMap<Camera, Box[]>();

/** The view at a time, before any zoom. A camera moves only when its source has a new frame. */
function baseView(clip: Clip, time: number, rate: Rate): Box {
  const { camera } = clip.spec;
  const { facts } = clip.source;
  if (!camera) return visibleBox(clip);
  const { video } = facts;
  const views = cameraPaths.get(camera) ?? cameraViews(camera, video.fps, lengthInFrames(facts, video.rate));
  cameraPaths.set(camera, views);
  const shownSince =
    video.times[
      Math.max(
        0,
        findLastSorted(video.times, (each) => each <= time + tickTolerance(video, rate)),
      )
    ] ?? 0;
  return views[Math.min(views.length - 1, Math.round(shownSince * video.fps))] ?? camera.region;
}

function viewsOf(clip: Clip, { spans }: Stretch, rate: Rate): Effects['views'] {
  const { zoom = [], crop, camera } = clip.spec;
  if (zoom.length === 0 && !camera) return [{ from: 0, box: visibleBox(clip) }];
  const views: Effects['views'] = [];
  for (const span of spans) {
    for (let from = span.at; from < span.at + span.frames; from += 1) {
      const time = secondsAt(sourceFrame(span, from), rate);
      const box = zoomed(baseView(clip, time, rate), zoom, time, crop ?? sourceBox(clip.source));
      const last = views.at(-1);
      if (!last || !sameBox(last.box, box)) views.push({ from, box });
    }
  }
  return views;
}

export function effectsOf(clip: Clip, stretch: Stretch, rate: Rate, fades: readonly Fade[]): Effects {
  const redactions = (clip.spec.redact ?? []).flatMap(({ from, to, ...box }) => {
    const showing = framesShowing({ from, to }, clip.source.facts.video, rate);
    const frames = mergeRanges(
      stretch.spans.map((span) => ({ from: outputFrame(span, showing.from), to: outputFrame(span, showing.to) })),
    );
    return frames.length > 0 ? [{ box, frames }] : [];
  });
  const views = viewsOf(clip, stretch, rate);
  const local = fades
    .map(({ way, from, to }) => ({ way, from: from - stretch.start, to: to - stretch.start }))
    .filter(({ from, to }) => to > 0 && from < stretch.frames);
  const edges = [
    ...redactions.flatMap(({ frames }) => frames.flatMap(({ from, to }) => [from, to])),
    ...views.map(({ from }) => from),
  ];
  const changes = mergeRanges([
    ...edges.map((from) => ({ from, to: from + 1 })),
    ...local.map(({ from, to }) => ({ from, to: to + 1 })),
  ]);
  return { redactions, views, fades: local, changes: intersectRanges({ from: 1, to: stretch.frames }, changes) };
}
