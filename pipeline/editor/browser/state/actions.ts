import type { Box } from '../../../../media/geometry.js';
import { formatBox } from '../../../model/geometry/box.js';
import type { Range } from '../../../model/timeline/time.js';
import type { Mark, MarkList, SettingKey } from '../../protocol.js';
import { pause } from '../player/playback.js';
import { clearMessage, say, send } from './server.js';
import {
  clip,
  clipIndex,
  fps,
  frame,
  isStillKind,
  marked,
  markIn,
  markOut,
  markRange,
  secondsOf,
  select,
  selectedMark,
  selection,
  tool,
} from './store.js';

// What the keys and the buttons do.

export const markNames: Record<MarkList, string> = {
  cut: 'Cut',
  mute: 'Mute',
  speed: 'Speed',
  redact: 'Redaction',
  zoom: 'Zoom',
  keep: 'Kept pause',
};

export const endTime = (position: number): number | 'end' =>
  position >= clip.value.length ? 'end' : secondsOf(position);

export function markStart(): void {
  markRange({ from: frame.value, to: markOut.value ?? 0 });
  if ((markOut.value ?? 0) <= frame.value) markOut.value = undefined;
}

export function markEnd(): void {
  const start = markIn.value ?? 0;
  markRange({ from: Math.min(start, frame.value), to: Math.max(start, frame.value) });
}

async function addMark(
  list: MarkList,
  range: Range,
  more: { box?: Box; speed?: number; ease?: 0 } = {},
): Promise<void> {
  const index = clipIndex.value;
  markRange();
  if (
    !(await send({ kind: 'add-mark', clip: index, list, from: secondsOf(range.from), to: endTime(range.to), ...more }))
  )
    return;
  // These have more to set. A cut is left unselected, or a second Delete would restore it.
  const added =
    (more.box || more.speed) && clip.value.marks.findLast((mark) => mark.list === list && mark.from === range.from);
  if (added && index === clipIndex.value && !marked.value) select(list, added.index);
}

export function applyToRange(list: 'cut' | 'mute' | 'speed'): void {
  if (!marked.value) say('Mark a range first: press i at its start and o at its end, or drag across the timeline.');
  else if (isStillKind(clip.value.kind) && list !== 'mute')
    say('A card or an image has no parts. Set its duration instead.');
  else addMark(list, marked.value, list === 'speed' ? { speed: 2 } : {});
}

/** Delete cuts the marked range, or else removes the selected edit. */
export function deleteSelection(): void {
  const mark = selectedMark.value;
  if (!mark) applyToRange('cut');
  else {
    selection.value = undefined;
    send({ kind: 'remove-mark', clip: clipIndex.value, list: mark.list, index: mark.index });
  }
}

export function changeMark(
  { list, index }: Mark,
  change: Partial<Range> & { box?: Box; speed?: number },
): Promise<boolean> {
  const { from, to, ...rest } = change;
  const times = {
    from: from === undefined ? undefined : secondsOf(from),
    to: to === undefined ? undefined : endTime(to),
  };
  return send({ kind: 'change-mark', clip: clipIndex.value, list, index, ...times, ...rest });
}

export const setKey = (key: SettingKey, value: string): Promise<boolean> =>
  send({ kind: 'set', clip: clipIndex.value, key, value });

export const keepPause = (range: Range): Promise<void> => addMark('keep', range);

const usualZoomSeconds = 4;

/** Uses a box that was drawn with the current tool. */
export function applyBox(box: Box): void {
  const [kind, range, { length }] = [tool.value, marked.value, clip.value];
  tool.value = undefined;
  const start = Math.min(frame.value, length - 1);
  if (kind === 'redact') addMark('redact', range ?? { from: 0, to: length }, { box });
  else if (kind === 'zoom')
    addMark('zoom', range ?? { from: start, to: start + Math.round(usualZoomSeconds * fps.value) }, { box });
  // A video has one size, so a crop for a time is a zoom without easing.
  else if (range) addMark('zoom', range, { box, ease: 0 });
  else setKey('crop', formatBox(box));
}

export function chooseTool(kind: 'redact' | 'zoom' | 'crop'): void {
  pause();
  tool.value = tool.value === kind ? undefined : kind;
}

export function dismiss(): void {
  if (tool.value) tool.value = undefined;
  else markRange();
  clearMessage();
}
