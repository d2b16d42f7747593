import type { Scroll } from '../../../media/browser/elements/index.js';
import type { Point } from '../../../media/geometry.js';
import { clamp, eased } from '../../model/index.js';
import { alongPath, glideSeconds, pauses, scrollSeconds } from './pace.js';
import type { Stage } from './stage.js';

// The pointer's movements. Over something that we draw, such as a dialog, the page is not told of them.

/** Where the pointer is, or will first show. */
export const pointerAt = ({ pointer, tour }: Stage): Point =>
  pointer.at ?? { x: Math.round(0.58 * tour.size.width), y: Math.round(0.72 * tour.size.height) };

/** Moves the pointer there, and calls `frame` at each spot on the way. */
export async function trace(
  stage: Stage,
  to: Point,
  frame: (at: Point, isLast: boolean) => Promise<void>,
  slowness = 1,
): Promise<void> {
  const [from, { width, height }] = [pointerAt(stage), stage.tour.size];
  const distance = Math.hypot(to.x - from.x, to.y - from.y);
  // A drag needs a few moves to start, even where it is not shown.
  const frames =
    distance < 1 ? 1 : stage.film || stage.pointer.pressed ? stage.framesIn(slowness * glideSeconds(distance)) : 1;
  stage.pointer.hidden = false;
  for (let index = 1; index <= Math.max(1, frames); index += 1) {
    const { x, y } = alongPath(from, to, Math.min(1, index / frames));
    stage.pointer.at = { x: clamp(x, 0, width - 1), y: clamp(y, 0, height - 1) };
    await frame(stage.pointer.at, index >= frames);
  }
}

export async function moveMouse(stage: Stage, { x, y }: Point): Promise<void> {
  await stage.page.mouse.move(x, y);
  await stage.tick();
}

/** CSS pixels a second. The page is not told of a faster pointer, so what it flies over neither flickers nor opens. */
const flyingSpeed = 500;

export async function glide(stage: Stage, to: Point): Promise<void> {
  let last = pointerAt(stage);
  await trace(stage, to, async (at, isLast) => {
    stage.pointer.flying = !isLast && Math.hypot(at.x - last.x, at.y - last.y) * stage.tour.fps > flyingSpeed;
    last = at;
    await (stage.pointer.flying ? stage.tick() : moveMouse(stage, at));
  });
}

/** Shows a press of the button, for which `frame` makes each frame. */
export async function showPress(
  stage: Stage,
  frame: () => Promise<unknown>,
  button: 'left' | 'right' = 'left',
): Promise<void> {
  stage.log.click(pointerAt(stage), button);
  stage.pointer.pressed = true;
  for (let index = 0; index < Math.max(1, stage.framesIn(pauses.press)); index += 1) await frame();
  stage.pointer.pressed = false;
}

/** Clicks where the pointer is. `beforeRelease` is called when the click is about to take effect. */
export async function click(
  stage: Stage,
  { button = 'left', double = false }: { button?: 'left' | 'right'; double?: boolean } = {},
  beforeRelease?: () => Promise<void>,
): Promise<void> {
  const { page } = stage;
  // A click may close its own tab.
  const unlessClosed = (error: unknown): unknown => page.isClosed() || Promise.reject(error);
  for (const clickCount of double ? [1, 2] : [1]) {
    await page.mouse.down({ button, clickCount }).catch(unlessClosed);
    await showPress(stage, () => stage.tick(), button);
    await beforeRelease?.();
    await page.mouse.up({ button, clickCount }).catch(unlessClosed);
    await stage.tick();
  }
}

export async function scroll(stage: Stage, plan: Scroll): Promise<void> {
  const frames = stage.film ? Math.max(1, stage.framesIn(scrollSeconds(plan.distance))) : 1;
  for (let index = 1; index <= frames; index += 1) {
    await plan.to(eased(index / frames));
    await stage.tick();
  }
}
