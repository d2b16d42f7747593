import { seek, togglePlay } from '../player/playback.js';
import { zoomBy } from '../timeline/scale.js';
import { applyToRange, chooseTool, deleteSelection, dismiss, markEnd, markStart } from './actions.js';
import { send } from './server.js';
import { clip, fps, frame, project, showingKeys } from './store.js';

const step =
  (way: number) =>
  ({ shiftKey }: KeyboardEvent): void =>
    seek(frame.value + way * (shiftKey ? Math.max(1, Math.round(fps.value)) : 1));

/** Goes to the nearest edge of an edit, in one direction. */
const jump = (way: number) => (): void => {
  const { marks, idle = [], length } = clip.value;
  const edges = [0, length, ...[...marks, ...idle].flatMap(({ from, to }) => [from, to])].filter(
    (edge) => way * (edge - frame.value) > 0,
  );
  seek(edges.sort((a, b) => way * (a - b))[0] ?? frame.value);
};

export function showKeys(): void {
  showingKeys.value = !showingKeys.value;
}

const actions: Record<string, (event: KeyboardEvent) => unknown> = {
  ' ': togglePlay,
  arrowleft: step(-1),
  arrowright: step(1),
  '[': jump(-1),
  ']': jump(1),
  home: () => seek(0),
  end: () => seek(clip.value.length),
  i: markStart,
  o: markEnd,
  delete: deleteSelection,
  // A Mac's Delete key sends this.
  backspace: deleteSelection,
  m: () => applyToRange('mute'),
  s: () => applyToRange('speed'),
  r: () => chooseTool('redact'),
  '+': () => zoomBy(2),
  '=': () => zoomBy(2),
  '-': () => zoomBy(0.5),
  escape: dismiss,
  '?': showKeys,
};

export const keyList: [keys: string, meaning: string][] = [
  ['Space', 'Play or pause'],
  ['Left, Right', 'Step a frame, or a second with Shift'],
  ['[, ]', 'Go to the edge of an edit'],
  ['Home, End', "Go to the clip's start or end"],
  ['i, o', 'Mark the first frame of a range, and the first after it'],
  ['Delete', 'Cut the range, or remove the selected edit'],
  ['m, s', 'Mute the range, or speed it up'],
  ['r', 'Draw a redaction'],
  ['+, -', 'Zoom the timeline'],
  ['Ctrl+Z, Ctrl+Shift+Z', 'Undo and redo'],
  ['Escape', 'Clear the range'],
  ['?', 'Show these keys'],
];

function actionFor(event: KeyboardEvent): ((event: KeyboardEvent) => unknown) | undefined {
  const key = event.key.toLowerCase();
  if (!project.value || (event.target as Element).closest('input, select')) return undefined;
  if (document.querySelector('dialog[open]')) return key === '?' && showingKeys.value ? showKeys : undefined;
  // AltGr, which some keyboards need for brackets, counts as Ctrl with Alt.
  if (event.metaKey || (event.ctrlKey && !event.altKey))
    return key === 'z' || key === 'y'
      ? () => send({ kind: key === 'y' || event.shiftKey ? 'redo' : 'undo' })
      : undefined;
  return event.altKey && key.startsWith('arrow') ? undefined : actions[key];
}

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    action(event);
  });
  // Firefox presses the focused button when Space comes up.
  addEventListener('keyup', (event) => event.key === ' ' && actionFor(event) && event.preventDefault());
}
