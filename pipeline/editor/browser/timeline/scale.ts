import { batch, computed, signal } from '@preact/signals';
import type { CSSProperties } from 'preact';
import { clamp } from '../../../model/geometry/box.js';
import type { Range } from '../../../model/timeline/time.js';
import { clip, fps, frame } from '../state/store.js';

// The timeline is drawn in tiles, and only those near the window exist, so its length costs nothing.

export const tileWidth = 960;
export const windowWidth = signal(innerWidth);
export const scrolled = signal(0);
const magnification = signal(1);

/** Room after the last frame, for the playhead and the edge of a range. */
export const endRoom = 16;
/** Browsers cannot lay out anything much wider. */
const widest = 12e6;

const fitting = computed(() => (windowWidth.value - endRoom) / clip.value.length);
const closest = computed(() => Math.max(1, Math.min(24, 480 / fps.value, widest / clip.value.length) / fitting.value));
export const pixelsPerFrame = computed(() => fitting.value * Math.min(magnification.value, closest.value));

export const firstTile = computed(() => Math.max(0, Math.floor(scrolled.value / tileWidth - 0.5)));
export const lastTile = computed(() =>
  Math.floor(
    Math.min(scrolled.value + windowWidth.value + tileWidth / 2, clip.value.length * pixelsPerFrame.value - 1) /
      tileWidth,
  ),
);

/** The frames that the tiles cover. */
export const nearby = computed(
  (): Range => ({
    from: (firstTile.value * tileWidth) / pixelsPerFrame.value,
    to: Math.min(clip.value.length, ((lastTile.value + 1) * tileWidth) / pixelsPerFrame.value),
  }),
);

export const isNearby = ({ from, to }: Range): boolean => to >= nearby.value.from && from <= nearby.value.to;

export const spanOf = ({ from, to }: Range): CSSProperties => ({
  left: `${from * pixelsPerFrame.value}px`,
  width: `${(to - from) * pixelsPerFrame.value}px`,
});

/** The multiples of `step` that lie in the tiles. */
export function nearbySteps(step: number): number[] {
  const first = Math.floor(nearby.value.from / step);
  return Array.from({ length: Math.ceil(nearby.value.to / step) - first }, (_, index) => (first + index) * step);
}

/** The boundary between frames that is nearest to a pointer. */
export function frameUnder({ clientX }: MouseEvent): number {
  const left = document.querySelector('.lanes')?.getBoundingClientRect().left ?? 0;
  return clamp(Math.round((clientX - left) / pixelsPerFrame.value), 0, clip.value.length);
}

/** Zooms so that a frame stays where it is in the window. */
export function zoomBy(factor: number, anchor = frame.value): void {
  const offset = clamp(anchor * pixelsPerFrame.value - scrolled.value, 0, windowWidth.value);
  batch(() => {
    magnification.value = clamp(Math.min(magnification.value, closest.value) * factor, 1, closest.value);
    scrolled.value = clamp(
      anchor * pixelsPerFrame.value - offset,
      0,
      clip.value.length * pixelsPerFrame.value + endRoom - windowWidth.value,
    );
  });
}
