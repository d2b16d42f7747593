import { batch, computed, signal } from '@preact/signals';
import { perSecond } from '../../../../media/probe/rate.js';
import { clamp } from '../../../model/geometry/box.js';
import { formatTime, type Range } from '../../../model/timeline/time.js';
import { secondsAt, type Timeline } from '../../../model/timeline/timeline.js';
import type { ClipView, EditorStatus, MarkList, ProjectView } from '../../protocol.js';

const first = JSON.parse(document.querySelector('#state')?.textContent ?? '') as {
  view: ProjectView;
  status: EditorStatus;
};

// What the server has said.

export const view = signal(first.view);
export const status = signal(first.status);
export const connected = signal(true);
/** Changes that are not yet saved. */
export const unsaved = signal(0);
/** The last valid project, which stays on screen while the file has errors. */
export const project = signal(first.view.project);

// What the user is looking at. Positions count frames in the source of the current clip.

export type Selectable = MarkList | 'idle' | 'finding';

export const clipIndex = signal(0);
export const frame = signal(0);
export const playing = signal(false);
export const markIn = signal<number | undefined>(undefined);
export const markOut = signal<number | undefined>(undefined);
export const selection = signal<{ list: Selectable; index: number } | undefined>(undefined);
export const tool = signal<'redact' | 'zoom' | 'crop' | undefined>(undefined);
export const message = signal<{ text: string; error?: boolean } | undefined>(undefined);
export const showingKeys = signal(false);

export const editable = computed(() => connected.value && !view.value.problem);

// Nothing reads these while there is no project.
export const timeline = computed(() => project.value?.timeline as Timeline);
export const clip = computed(() => project.value?.clips[clipIndex.value] as ClipView);
export const fps = computed(() => perSecond(timeline.value.rate));

/** The marked range. Until its end is marked, it reaches to the playhead. */
export const marked = computed((): Range | undefined => {
  if (markIn.value === undefined && markOut.value === undefined) return undefined;
  const [from, to] = [markIn.value ?? 0, markOut.value ?? frame.value];
  return to > from ? { from, to } : undefined;
});

export const selectedMark = computed(() =>
  clip.value.marks.find(({ list, index }) => list === selection.value?.list && index === selection.value.index),
);
export const selectedIdle = computed(() =>
  selection.value?.list === 'idle' ? clip.value.idle?.[selection.value.index] : undefined,
);

export const selectedFinding = computed(() =>
  selection.value?.list === 'finding' ? clip.value.scan?.findings[selection.value.index] : undefined,
);

export const secondsOf = (position: number): number => secondsAt(position, timeline.value.rate);
export const timeOf = (position: number): string => formatTime(secondsOf(position));

export function markRange(range?: Range): void {
  batch(() => {
    [markIn.value, markOut.value, selection.value] = [range?.from, range?.to, undefined];
  });
}

export function select(list: Selectable, index: number): void {
  batch(() => {
    markRange();
    selection.value = { list, index };
  });
}

export function showClip(index: number, position = 0): void {
  batch(() => {
    if (index !== clipIndex.value) markRange();
    clipIndex.value = clamp(index, 0, (project.value?.clips.length ?? 1) - 1);
    frame.value = clamp(position, 0, clip.value.length);
  });
}

export function acceptView(next: ProjectView): void {
  if (next.serial <= view.value.serial) return;
  batch(() => {
    view.value = next;
    if (!next.project) return;
    // A selection is an index, which another length of list makes mean another range.
    if (project.value && next.project.clips[clipIndex.value]?.marks.length !== clip.value.marks.length)
      selection.value = undefined;
    project.value = next.project;
    showClip(clipIndex.value, frame.value);
  });
}

/** A card or an image has one picture for all of its frames. */
export const isStillKind = (kind: string): boolean => kind === 'card' || kind === 'image';
