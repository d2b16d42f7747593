import { ghostOf } from '../../../../media/browser/compositor.js';
import { type Found, scrollBy } from '../../../../media/browser/elements/index.js';
import type { Point } from '../../../../media/geometry.js';
import { overlap } from '../../../model/index.js';
import { type CueOf, StepFailure } from '../cue.js';
import { inVideo, videoSize } from '../film.js';
import { click, moveMouse, pointerAt, scroll, trace } from '../hand.js';
import { pauses } from '../pace.js';
import { aim, bringIntoView, type Sought, seek, seekToPoint } from '../reach.js';
import type { Stage } from '../stage.js';
import { chooseOption, isDropDown } from './select.js';

export async function playClick(cue: CueOf<'click'>): Promise<void> {
  const { stage, step, next } = cue;
  const sought = seek(cue, step.target, 'click');
  const found = await aim(cue, sought, () => cue.linger(pauses.aim));
  if (await isDropDown(found)) {
    if (next?.kind !== 'click' || !('text' in next.target)) return chooseOption(cue, found);
    throw new StepFailure(
      `${sought.name} is a list, whose options cannot be clicked. Write this step and the next as one: select: { from: …, option: … }.`,
    );
  }
  const before = stage.reactions;
  await click(stage, step, () => cue.unmark());
  await stage.rest();
  // A heading may have the words that a button had before it was renamed.
  if (found.inert && 'text' in step.target && !step.double && !step.button)
    if (!(await stage.until(1, async () => stage.reactions > before || undefined)))
      throw new StepFailure(`${sought.name} is only text, and a click on it did nothing. Mend the app or the step.`, {
        text: step.target.text,
        use: 'click',
      });
}

export async function playHover(cue: CueOf<'hover'>): Promise<void> {
  const { handle } = await aim(cue, seekToPoint(cue, cue.step.target), () => cue.stage.rest(), false);
  if (await handle.evaluate((element) => Boolean(element.closest('[title]')?.title))) cue.stage.unseen.add('tooltip');
  await cue.linger(pauses.hover);
}

export async function playScroll(cue: CueOf<'scroll'>): Promise<void> {
  const { stage, step } = cue;
  if (step.target) {
    await cue.mark(await bringIntoView(cue, seek(cue, step.target, 'see'), 'start'));
    return cue.linger(pauses.after);
  }
  const plan = await scrollBy(stage.page, step.by ?? 0, pointerAt(stage));
  if (plan) await scroll(stage, plan);
  else cue.notes.push('Nothing on the page scrolls any further that way.');
}

/** The browser's own picture of a dragged element is in no screenshot. One that holds something to redact is not drawn. */
async function ghost(stage: Stage, found: Found): Promise<Stage['overlay']> {
  const { picture, tour } = stage;
  const whole = await found.handle.evaluateHandle((element) => element.closest('[draggable=true]') ?? element);
  const [bounds, at] = [await whole.boundingBox(), pointerAt(stage)];
  const [box] = bounds ? inVideo(bounds, tour) : [];
  if (!picture || !box || [...picture.sighted.values()].flat().some((each) => overlap(each, box))) return undefined;
  const origin = { x: Math.round(at.x * tour.scale) - box.x, y: Math.round(at.y * tour.scale) - box.y };
  return { sprite: await ghostOf(picture, videoSize(tour), box, origin), at };
}

async function dropSpot(cue: CueOf<'drag'>): Promise<Point> {
  const [{ to }, from] = [cue.step, pointerAt(cue.stage)];
  if ('x' in to) return { x: from.x + to.x, y: from.y + to.y };
  const sought = seek(cue, to, 'see');
  const { visible } = (await (await bringIntoView(cue, sought)).place()) ?? {};
  if (!visible)
    throw new StepFailure(`${sought.name} is out of view, so nothing can be dropped on it. Scroll to it first.`);
  return { x: visible.x + visible.width / 2, y: visible.y + visible.height / 2 };
}

/** The thumb of the slider that an element is or labels. */
async function thumbOf({ handle }: Found): Promise<Point | undefined> {
  const slider = await handle.evaluateHandle((element) => element.closest('label')?.control ?? element);
  const share = await slider.evaluate((element) => {
    if (element.type !== 'range') return undefined;
    const [least, most] = [Number(element.min || 0), Number(element.max || 100)];
    const along = (element.valueAsNumber - least) / (most - least) || 0;
    return element.matches(':dir(rtl)') ? 1 - along : along;
  });
  const box = share === undefined ? undefined : await slider.asElement()?.boundingBox();
  if (share === undefined || !box || box.height > box.width) return undefined;
  const radius = Math.min(8, box.width / 2);
  return { x: box.x + radius + share * (box.width - 2 * radius), y: box.y + box.height / 2 };
}

/** A slider is dragged by its thumb, and not by its label or its middle. */
const byItsThumb = (sought: Sought): Sought => ({
  ...sought,
  async look() {
    const found = await sought.look();
    const place = async (): ReturnType<Found['place']> => {
      const at = await found?.place();
      return found && at?.point ? { ...at, point: (await thumbOf(found)) ?? at.point } : at;
    };
    return found && { ...found, place };
  },
});

export async function playDrag(cue: CueOf<'drag'>): Promise<void> {
  const { stage, step } = cue;
  const found = await aim(cue, byItsThumb(seekToPoint(cue, step.target)), () => cue.linger(pauses.aim));
  const [from, picture] = [pointerAt(stage), await ghost(stage, found)];
  const carry = async (at: Point): Promise<void> => {
    stage.overlay = picture && stage.report.dragging ? { ...picture, at } : undefined;
    await moveMouse(stage, at);
  };
  await cue.unmark();
  await stage.page.mouse.down();
  stage.log.click(from, 'left');
  stage.pointer.pressed = true;
  // Some lists start a drag only after the button has been held.
  await stage.hold(0.3);
  // A drop zone may appear only once a drag has begun.
  if (!('x' in step.to)) for (const by of [3, 6, 9]) await carry({ x: from.x + by, y: from.y + by });
  await trace(stage, await dropSpot(cue), carry, 1.4);
  await carry(pointerAt(stage));
  await stage.hold(pauses.aim);
  await stage.page.mouse.up();
  [stage.overlay, stage.pointer.pressed] = [undefined, false];
  await stage.rest();
}
