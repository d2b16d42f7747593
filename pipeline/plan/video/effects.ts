import type { Box } from '../../../media/geometry.js';
import { type PlacedClip, type StretchFilters, videoChanges, visibleBox } from '../../edits/index.js';
import { type Range, type Span, type Stretch, sameBox, secondsAt, sourceFrame } from '../../model/index.js';

/** What a clip's edits do to the frames of one stretch, counted from its start. */
export interface Effects {
  /** Filters on the source's frames, and on the output's, once all but captions are drawn. */
  onSource: StretchFilters[];
  onResult: StretchFilters[];
  /** The part of the source that shows, from each frame at which that changes. */
  views: { from: number; box: Box }[];
  /** Frames that differ from the one before, even where the source stands still. */
  changes: Range[];
}

export function planViews(placed: PlacedClip, spans: readonly Span[]): Effects['views'] {
  const moves = ['frame', 'view'].flatMap((stage) =>
    videoChanges(placed.spec).flatMap((change) => (change.stage === stage && 'move' in change && change.move) || []),
  );
  const still = visibleBox(placed);
  if (moves.length === 0) return [{ from: 0, box: still }];
  const views: Effects['views'] = [];
  for (const span of spans) {
    for (let from = span.at; from < span.at + span.frames; from += 1) {
      const time = secondsAt(sourceFrame(span, from), placed.rate);
      const [box, last] = [moves.reduce((view, move) => move(placed, view, time), still), views.at(-1)];
      if (!last || !sameBox(last.box, box)) views.push({ from, box });
    }
  }
  return views;
}

export function planEffects(placed: PlacedClip, stretch: Stretch): Effects {
  const drawn = (stage: 'source' | 'blur' | 'result'): StretchFilters[] =>
    videoChanges(placed.spec).flatMap((change) =>
      change.stage === stage && 'draw' in change ? change.draw(placed, stretch) : [],
    );
  const [onSource, onResult, views] = [
    [...drawn('source'), ...drawn('blur')],
    drawn('result'),
    planViews(placed, stretch.spans),
  ];
  const edges = views.map(({ from }) => ({ from, to: from + 1 }));
  return {
    onSource,
    onResult,
    views,
    changes: [...edges, ...[...onSource, ...onResult].flatMap(({ changes }) => changes)],
  };
}
