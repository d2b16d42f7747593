import type { Unclocked } from '../../page-clock.js';
import { allRoots, change, forEachRoot } from './changes.js';
import { begin } from './pending.js';
import { pageNow } from './timers.js';
import { hear } from './wrap.js';

// The take has stopped the document's timeline, so its animations still count as running, but move only when seeked.

// Libraries such as Motion set an animation's start from `performance.now()`, which is ours.
Object.defineProperty(DocumentTimeline.prototype, 'currentTime', { get: pageNow });
const startTime = Object.getOwnPropertyDescriptor(Animation.prototype, 'startTime') as PropertyDescriptor;
Object.defineProperty(Animation.prototype, 'startTime', {
  get(this: Animation): unknown {
    const [real, { currentTime, playbackRate }] = [startTime.get?.call(this), this];
    return typeof real === 'number' && playbackRate ? pageNow() - Number(currentTime) / playbackRate : real;
  },
  set(this: Animation, time: unknown) {
    if (typeof time !== 'number') return startTime.set?.call(this, time);
    this.play();
    this.currentTime = (pageNow() - time) * this.playbackRate;
  },
});

function isInView(element: Element | null | undefined): boolean {
  if (!element?.checkVisibility({ visibilityProperty: true })) return false;
  const { top, right, bottom, left } = element.getBoundingClientRect();
  return bottom >= 0 && right >= 0 && top <= innerHeight && left <= innerWidth;
}

/** Moves CSS and Web animations on. Gives whether one is under way that will end. */
function seekAnimations(elapsed: number): boolean {
  let moving = false;
  for (const animation of allRoots().flatMap((root) => root.getAnimations())) {
    const { playState, timeline, effect, playbackRate, currentTime } = animation;
    if (playState !== 'running' || !(timeline instanceof DocumentTimeline)) continue;
    const { endTime, delay = 0 } = effect?.getComputedTiming() ?? {};
    const time = Number(currentTime) + elapsed * playbackRate;
    const ends = Number.isFinite(Number(endTime));
    moving ||= ends && time >= delay - 200;
    if (elapsed === 0) continue;
    animation.currentTime = Math.min(Math.max(time, 0), Number(endTime));
    if (time >= delay && (ends || isInView((effect as KeyframeEffect | null)?.target))) change();
  }
  return moving;
}

export const unclocked: Unclocked[] = [];

/** The browser's switch that stops GIFs stops SVG's own animations too. */
export function noteAnimatedImages(): void {
  const images = 'img[src$=".gif" i], img[src*=".gif?" i], svg:has(animate, animateTransform, animateMotion)';
  if ([...document.querySelectorAll(images)].some((image) => isInView(image) && image.clientWidth > 1))
    unclocked.push('animated image');
}

export function endViewTransitions(): void {
  for (const animation of document.getAnimations())
    if (
      (animation.effect as KeyframeEffect | null)?.pseudoElement?.startsWith('::view-transition') &&
      animation.playState !== 'finished'
    )
      animation.finish();
}

/** The videos that play, at a rate of zero. */
const playing = new Set<HTMLMediaElement>();
forEachRoot((root) =>
  hear(root, ['loadstart', 'play'], ({ target, type }) => {
    if (!(target instanceof HTMLMediaElement) || target.srcObject) return;
    target.playbackRate = 0;
    playing.add(target);
    if (target.readyState < 2 && (type === 'play' || target.autoplay))
      hear(target, ['playing', 'error', 'pause'], begin({ patience: 3000 }));
  }),
);

function seekVideos(elapsed: number): void {
  for (const media of playing) {
    if (!media.isConnected) playing.delete(media);
    if (media.paused || elapsed === 0 || !(media.duration > 0) || !isInView(media)) continue;
    // A server without ranges cannot be seeked in, so such a video plays in real time.
    if (media.seekable.length === 0 || media.seekable.end(0) === 0) {
      media.playbackRate = 1;
      unclocked.push('streamed video');
      change();
      continue;
    }
    const time = media.currentTime + elapsed / 1000;
    media.addEventListener('seeked', begin({ patience: 3000 }), { once: true });
    media.currentTime = media.loop ? time % media.duration : time;
  }
}

/** Moves on all that animates by itself. Gives whether something is under way that will end. */
export function animate(elapsed: number): boolean {
  seekVideos(elapsed);
  return seekAnimations(elapsed);
}
