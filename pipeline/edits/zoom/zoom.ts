import { keyName } from '../../../fields/index.js';
import type { Box } from '../../../media/geometry.js';
import {
  type ClipSpec,
  contains,
  type Edit,
  formatBox,
  formatRange,
  framesShowing,
  overlap,
  type PointerTrack,
  type Range,
} from '../../model/index.js';
import { outsideSource, overlapping, pastTheEnd, sourceBox } from '../checks.js';
import { cropBox } from '../crop.js';
import { clipKey, defineEdit, findEdits, listed, type OpenClip, placeName } from '../kind.js';
import { atElements } from '../on-step.js';
import { withGlides } from './on-steps.js';
import { scaleFor, zoomOnWords } from './on-words.js';
import { leastZoom, mostZoom, writtenZooms, type ZoomOnWords } from './spelling.js';
import { usualEase, type Zoom, zoomed, zoomMoves } from './view.js';

declare module '../../model/edit.js' {
  interface Edits {
    zoom: Zoom | ZoomOnWords | AutoZoom;
  }
}

interface AutoZoom {
  auto: true;
  track?: PointerTrack;
  /** What analysis chose. */
  found?: Zoom[];
}

export const zoomBounds = ({ spec, source }: OpenClip): Box => cropBox(spec) ?? sourceBox(source);

export const findAutoZoom = (spec: ClipSpec): (Edit<'zoom'> & AutoZoom) | undefined =>
  findEdits(spec, 'zoom').find((edit) => 'auto' in edit);

const isOnStep = (edit: Edit<'zoom'>): edit is Edit<'zoom'> & ZoomOnWords => 'step' in edit;

export const stepZooms = (spec: ClipSpec): (Edit<'zoom'> & ZoomOnWords)[] => findEdits(spec, 'zoom').filter(isOnStep);

/** The zooms that the clip's `zoom` lists. */
const written = (edits: readonly Edit<'zoom'>[]): (Edit<'zoom'> & (Zoom | ZoomOnWords))[] =>
  edits.flatMap((edit) => ('auto' in edit || 'step' in edit ? [] : [edit]));
const zoomsOf = (edits: readonly Edit<'zoom'>[]): (Zoom | ZoomOnWords)[] =>
  edits.flatMap((edit): (Zoom | ZoomOnWords)[] => ('auto' in edit ? (edit.found ?? []) : [edit]));

/** The zooms whose regions are known without reading the screen. */
export const boxZooms = (spec: ClipSpec): Zoom[] => zoomsOf(findEdits(spec, 'zoom')).filter((each) => 'x' in each);

export const zoom = defineEdit('zoom', {
  keys: {
    zoom: clipKey(
      writtenZooms,
      '--zoom <X,Y,WxH[@time-time]|auto>',
      'move in on this box, or on clicks and typing',
      'adds',
    ),
  },
  onStills: true,
  read: async ({ zoom: zooms }, files) =>
    zooms === 'auto'
      ? [{ auto: true as const, track: await files.optionalPointerTrack(), path: ['zoom'] }]
      : listed('zoom', zooms),
  complete(edits, source, note, spec) {
    if (spec.source.kind !== 'browser') return [...edits];
    const own = edits.filter((edit) => !('step' in edit));
    const placed = atElements(edits.filter(isOnStep), source, note, spec);
    const { width, height } = zoomBounds({ spec, source });
    for (const zoom of placed)
      if (scaleFor(zoom, { width, height }) < leastZoom)
        note(
          `${placeName(spec, zoom.path)} hardly zooms, because its element is so large. Give a factor, such as 1.5.`,
        );
    return [
      ...own.map((edit) => ('auto' in edit ? { ...edit, track: edit.track ?? source.browser?.track } : edit)),
      ...withGlides(placed, spec.source.steps, source),
    ];
  },
  *check(all, clip) {
    const edits = written(all);
    yield* [...pastTheEnd(edits, clip), ...overlapping(edits)];
    for (const edit of edits) {
      const other = all.filter(isOnStep).find(({ from, to }) => from < edit.to && to > edit.from);
      if (other)
        yield [
          edit.path ?? [],
          `is for ${formatRange(edit)}, which overlaps ${keyName(other.path ?? [])} at ${formatRange(other)}. Give it other times, or remove one of them.`,
        ];
    }
    const [whole, frame] = [sourceBox(clip.source), zoomBounds(clip)];
    for (const { path = [], ...edit } of edits) {
      if (!('x' in edit)) {
        if (edit.within && !overlap(whole, edit.within))
          yield [[...path, 'within'], outsideSource(edit.within, clip.source)];
      } else if (!contains(whole, edit)) yield [path, outsideSource(edit, clip.source)];
      else if (!contains(frame, edit))
        yield [
          path,
          `is ${formatBox(edit)}, which the crop ${formatBox(frame)} does not hold. Count from the source's top left.`,
        ];
      else if (Math.max(edit.width / frame.width, edit.height / frame.height) < 1 / mostZoom)
        yield [path, `would enlarge more than ${mostZoom} times. Use a larger region.`];
    }
  },
  time: (edits) => ({ moves: zoomMoves(zoomsOf(edits)) }),
  video(edits) {
    const all = zoomsOf(edits);
    let known: { bounds: Box; zooms: Zoom[] } | undefined;
    const regions = (clip: OpenClip): NonNullable<typeof known> => {
      const bounds = zoomBounds(clip);
      const frame = findEdits(clip.spec, 'camera')[0]?.region ?? bounds;
      return { bounds, zooms: all.map((each) => ('x' in each ? each : zoomOnWords(each, frame, bounds))) };
    };
    return {
      stage: 'view',
      alters: ({ source, rate }) => all.map((edit) => framesShowing(edit, source.facts.video, rate)),
      move(placed, view, seconds) {
        known ??= regions(placed);
        return zoomed(view, known.zooms, seconds, known.bounds);
      },
    };
  },
  audio: null,
  protects: (edits, { pause, readingPause }) =>
    zoomsOf(edits).flatMap(({ from, to, ease = usualEase }): Range[] => [
      { from: from - pause / 3, to: from + readingPause },
      { from: to - Math.max(ease, usualEase) - pause / 3, to: to + (2 * pause) / 3 },
    ]),
  lane: { list: 'zoom', marks: written },
});
