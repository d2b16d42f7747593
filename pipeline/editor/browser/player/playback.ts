import { batch, computed, effect, untracked } from '@preact/signals';
import { clamp } from '../../../model/geometry/box.js';
import type { Piece } from '../../../model/timeline/timeline.js';
import { post } from '../state/server.js';
import {
  clip,
  clipIndex,
  connected,
  fps,
  frame,
  playing,
  project,
  secondsOf,
  showClip,
  status,
  timeline,
  tool,
} from '../state/store.js';

// Plays the timeline's pieces in turn, from each clip's unedited video.

export const video = Object.assign(document.createElement('video'), { playsInline: true, preload: 'auto' });
export const videoUrl = computed(() => status.value.videos[clip.value.media]?.url);

/** The fastest that browsers play. */
const topSpeed = 16;
let run: { piece: number; from: number; since: number; url?: string } = { piece: 0, from: 0, since: 0 };
let ticking = 0;

video.addEventListener('error', () => {
  if (connected.value && videoUrl.value && !videoUrl.value.endsWith('-proxy')) post(`proxy/${clip.value.media}`);
});

/** Has the video show a frame, as nearly as the browser can. */
export function cueVideo(position: number): void {
  const url = videoUrl.value;
  if (!url) return;
  if (video.getAttribute('src') !== url) video.src = url;
  const time = secondsOf(Math.min(position, clip.value.length - 1)) + clip.value.lateness;
  if (Math.abs(video.currentTime - time) > (video.paused ? 0.001 : 1.5 / fps.value)) video.currentTime = time;
}

const pieceSpeed = ({ from, to, frames }: Piece): number => (to - from) / frames;

/** Starts a piece, or stops where there is none. */
function enter(index: number, from?: number): void {
  const piece = timeline.value.pieces[index];
  if (!piece) {
    pause();
    return;
  }
  showClip(piece.clip, from ?? piece.from);
  run = { piece: index, from: frame.value, since: performance.now(), url: videoUrl.value };
  cueVideo(frame.value);
  video.playbackRate = clamp(pieceSpeed(piece), 1 / topSpeed, topSpeed);
  if (run.url && !piece.held) video.play().catch(String);
  else video.pause();
}

function tick(): void {
  const piece = timeline.value.pieces[run.piece];
  if (!piece) return;
  const elapsed = (performance.now() - run.since) / 1000;
  const moving = run.url && !piece.held;
  const position = moving ? video.currentTime * fps.value : run.from + elapsed * fps.value * pieceSpeed(piece);
  // Leaving a moment early keeps the first frame of a cut from flashing by.
  const lead = (fps.value * pieceSpeed(piece)) / 60;
  if (position + lead >= piece.to || (moving && video.ended)) enter(run.piece + 1);
  else if (run.url !== videoUrl.value) enter(run.piece, frame.value);
  else frame.value = Math.max(run.from, Math.floor(position));
  video.muted = clip.value.mutes.some(({ from, to }) => frame.value >= from && frame.value < to);
  if (playing.value) ticking = requestAnimationFrame(tick);
}

/** Plays from the playhead, or from the next frame that is kept. At the end it starts again. */
export function play(): void {
  const { pieces } = timeline.value;
  const ahead = (piece: Piece): boolean => piece.clip === clipIndex.value && piece.to > frame.value + 1;
  const inside = pieces.findIndex((piece) => ahead(piece) && piece.from <= frame.value);
  const next = pieces.findIndex((piece) => ahead(piece) || piece.clip > clipIndex.value);
  cancelAnimationFrame(ticking);
  batch(() => {
    [playing.value, tool.value] = [true, undefined];
    if (inside >= 0) enter(inside, frame.value);
    else enter(Math.max(0, next));
  });
  ticking = requestAnimationFrame(tick);
}

export function pause(): void {
  cancelAnimationFrame(ticking);
  video.pause();
  playing.value = false;
}

export const togglePlay = (): void => (playing.value ? pause() : play());

export function seek(position: number, index = clipIndex.value): void {
  batch(() => {
    pause();
    showClip(index, position);
  });
}

// An edit changes the pieces' numbers.
effect(() => project.value && untracked(() => (playing.value ? play() : undefined)));
// A hidden page gets no ticks, so it could not skip the cuts.
document.addEventListener('visibilitychange', () => document.hidden && pause());
