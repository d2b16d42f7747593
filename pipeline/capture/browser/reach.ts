import { type Found, findTarget, type Place, whyNot } from '../../../media/browser/elements/index.js';
import type { Use } from '../../../media/browser/target.js';
import type { Point } from '../../../media/geometry.js';
import { contains, sameBox, type Target } from '../../model/index.js';
import { type Cue, StepFailure, targetName } from './cue.js';
import { glide, scroll } from './hand.js';

// Finding a step's element, bringing it into view, and moving the pointer to it.

/** An element that may take a while to appear, and may be replaced by its like. */
export interface Sought {
  name: string;
  look(): Promise<Found | undefined>;
  missing(): Promise<StepFailure>;
}

const nouns: Record<Use, string> = {
  click: 'Nothing to click is called',
  type: 'No field is called',
  select: 'No list is called',
  upload: 'No file field or button is called',
  see: 'The page does not show',
};

export const missingAdvice = 'Mend the app or the step, or give the step a longer "timeout".';

export function seek(cue: Cue, target: Target, use: Use): Sought {
  const { stage, timeout } = cue;
  const name = targetName(target);
  return {
    name,
    look: () => findTarget(stage.page, target, use),
    async missing() {
      const why = await whyNot(stage.page, target, use);
      const cause = 'css' in target ? `Nothing in view matches ${name}` : `${nouns[use]} ${name}`;
      const sought = 'text' in target ? { text: target.text, use } : undefined;
      return new StepFailure(`${cause} after ${timeout} s${why ? `: ${why}` : ''}. ${missingAdvice}`, sought);
    },
  };
}

/** For the pointer, a control that shows only under it counts too. */
export function seekToPoint(cue: Cue, target: Target): Sought {
  const seen = seek(cue, target, 'see');
  return { ...seen, look: async () => (await seen.look()) ?? findTarget(cue.stage.page, target, 'click') };
}

export const given = (found: Found, name: string): Sought => ({
  name,
  look: async () => found,
  missing: async () => new StepFailure(`${name} is hidden, or has left the page.`),
});

type Placed = Found & { at: Place };

async function placed({ look }: Sought): Promise<Placed | undefined> {
  const found = await look();
  const at = await found?.place();
  return found && at && Object.assign(found, { at });
}

/** Waits until it shows, and has stopped moving. */
async function appear({ stage, timeout }: Cue, sought: Sought): Promise<Placed> {
  let found = await stage.until(timeout, () => placed(sought));
  if (!found) throw await sought.missing();
  for (let frame = 0; frame < stage.framesIn(1) && stage.report.changed; frame += 1) {
    await stage.tick();
    const again: Placed = (await placed(sought)) ?? found;
    const isStill = sameBox(again.at.box, found.at.box) && again.at.visible;
    found = again;
    if (isStill) break;
  }
  return found;
}

/** Waits for it, and scrolls to it. */
export async function bringIntoView(
  cue: Cue,
  sought: Sought,
  where: 'ifNeeded' | 'start' = 'ifNeeded',
): Promise<Found> {
  const { stage, step } = cue;
  let found = await appear(cue, sought);
  if (found.rivals > 0 && (step.kind !== 'expect' || step.linger))
    cue.notes.push(
      `${sought.name} matches ${found.rivals + 1} elements, and the first in view is used. Choose one with "nth" or "near".`,
    );
  let plan = await found.scrollPlan(where);
  // What loads on the way may push it further.
  for (let tries = 0; plan && tries < 5; tries += 1) {
    await scroll(stage, plan);
    await stage.beat(0.2);
    found = (await placed(sought)) ?? found;
    plan = found.at.visible ? undefined : await found.scrollPlan(where);
  }
  return found;
}

/** Waits until a click could reach it. */
async function reachable(cue: Cue, sought: Sought, enabled: boolean): Promise<Placed & { point: Point }> {
  let last: Placed | undefined;
  const found = await cue.stage.until(cue.timeout, async () => {
    last = await placed(sought);
    // What loads late may have pushed it out of view again.
    const plan = last && !last.at.visible ? await last.scrollPlan('ifNeeded') : undefined;
    if (plan) await scroll(cue.stage, plan);
    return last?.at.point && (last.at.enabled || !enabled) ? Object.assign(last, { point: last.at.point }) : undefined;
  });
  if (found) return found;
  if (!last) throw await sought.missing();
  const { blockedBy, point } = last.at;
  const state = point ? 'disabled' : blockedBy ? `covered by ${blockedBy}` : 'out of reach';
  throw new StepFailure(`${sought.name} is still ${state} after ${cue.timeout} s. ${missingAdvice}`);
}

/** Moves the pointer onto it, and waits there for these seconds, or as long as the step lingers. */
export async function aim(cue: Cue, sought: Sought, wait: () => Promise<void>, enabled = true): Promise<Found> {
  const { stage } = cue;
  await bringIntoView(cue, sought);
  let found = await reachable(cue, sought, enabled);
  await cue.mark(found);
  await glide(stage, found.point);
  await wait();
  // The pointer's way there may have moved it, or opened something over it.
  for (let tries = 0; tries < 5; tries += 1) {
    const [before, now] = [found, await reachable(cue, sought, enabled)];
    const spot = { ...before.point, width: 0, height: 0 };
    const isNear = Math.hypot(now.point.x - spot.x, now.point.y - spot.y) < 6;
    if (isNear && contains(now.at.box, spot) === contains(now.at.box, { ...spot, ...now.point })) return now;
    found = now;
    await cue.mark(found);
    await glide(stage, found.point);
  }
  throw new StepFailure(`${sought.name} keeps moving away from the pointer. Add a "wait" before this step.`);
}
