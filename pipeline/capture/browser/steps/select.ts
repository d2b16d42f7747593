import { quote } from '../../../../fields/index.js';
import { type Found, findSelect } from '../../../../media/browser/elements/index.js';
import type { Point } from '../../../../media/geometry.js';
import { drawMenu, layOutMenu } from '../../../../media/images/browser/index.js';
import { contains } from '../../../model/index.js';
import { type Cue, type CueOf, StepFailure } from '../cue.js';
import { click, showPress, trace } from '../hand.js';
import { pauses } from '../pace.js';
import { aim, missingAdvice, type Sought, seek } from '../reach.js';

interface Option {
  label: string;
  value: string;
  disabled: boolean;
  selected: boolean;
  index: number;
  group?: string;
}

/** Whether its options are in a window of the browser's, and not on the page. */
export const isDropDown = ({ handle }: Found): Promise<boolean> =>
  handle.evaluate((element) => element.localName === 'select' && !element.multiple && element.size <= 1);

const optionsOf = ({ handle }: Found): Promise<Option[]> =>
  handle.evaluate((element) =>
    [...element.options]
      .filter((option) => !option.hidden)
      .map((option) => ({
        ...{ label: option.label, value: option.value, selected: option.selected, index: option.index },
        ...{ disabled: option.matches(':disabled'), group: option.closest('optgroup')?.label },
      })),
  );

const folded = (text: string): string => text.normalize('NFKC').replace(/\s+/g, ' ').trim().toLowerCase();

/** Draws the open list, and the pointer's way to an option. */
async function showMenu(cue: Cue, found: Found, options: Option[], chosen: Option | undefined): Promise<void> {
  const { stage } = cue;
  const { tour, privacy } = stage;
  const field = (await found.place())?.box;
  if (!stage.film || !field) return;
  const [selected, reveal] = [options.findIndex((each) => each.selected), chosen && options.indexOf(chosen)];
  const rows = options.map(({ label, disabled, group }) => ({ label: privacy.mask(label), disabled, group }));
  const menu = await layOutMenu({
    options: rows,
    selected,
    reveal,
    field,
    viewport: tour.size,
    dark: tour.dark ?? false,
  });
  let highlighted: number | undefined;
  const frame = async (at?: Point): Promise<void> => {
    const row = at && menu.rows.find(({ box }) => contains(box, { ...at, width: 0, height: 0 }))?.index;
    if (!stage.overlay || (row !== undefined && row !== highlighted)) {
      highlighted = row ?? selected;
      stage.overlay = {
        sprite: await drawMenu(menu, highlighted, tour.scale),
        at: menu.box,
        shows: { box: menu.box, of: field },
      };
    }
    await stage.advance();
    stage.pointer.cursor = 'default';
    await stage.shoot();
  };
  const wait = async (seconds: number): Promise<void> => {
    for (let index = 0; index < stage.framesIn(seconds); index += 1) await frame();
  };
  await showPress(stage, () => stage.tick());
  const row = menu.rows.find(({ index }) => index === reveal)?.box;
  await wait(row ? 0.5 : 1.5);
  if (row) {
    await trace(stage, { x: row.x + Math.min(row.width / 2, 70), y: row.y + row.height / 2 }, frame);
    await wait(0.3);
    await showPress(stage, frame);
  }
  stage.overlay = undefined;
  await cue.unmark();
}

/** Opens a `select` under the pointer and chooses an option. With none wanted, it only shows them. */
export async function chooseOption(cue: Cue, found: Found, wanted?: string): Promise<void> {
  const { stage } = cue;
  let options: Option[] = [];
  const look = async (): Promise<Option | undefined> => {
    options = await optionsOf(found);
    const enabled = options.filter(({ disabled }) => !disabled);
    return (
      enabled.find(({ label }) => folded(label) === folded(wanted ?? '')) ??
      enabled.find(({ value }) => value === wanted)
    );
  };
  const chosen = wanted === undefined ? await look().then(() => undefined) : await stage.until(cue.timeout, look);
  if (wanted !== undefined && !chosen) {
    const labels = options.filter(({ disabled }) => !disabled).map(({ label }) => stage.privacy.mask(label, true));
    const some = `${labels
      .slice(0, 12)
      .map((label) => quote(label))
      .join(', ')}${labels.length > 12 ? ' and more' : ''}`;
    throw new StepFailure(
      `The list has no option ${quote(wanted)} that can be chosen. It has ${some || 'none'}. Mend the app or the step.`,
    );
  }
  await found.handle.focus();
  if (await isDropDown(found)) await showMenu(cue, found, options, chosen);
  else await showPress(stage, () => stage.tick());
  if (chosen) await found.handle.selectOption({ index: chosen.index }, { force: true });
  await stage.rest();
}

export async function playSelect(cue: CueOf<'select'>): Promise<void> {
  const { stage, step } = cue;
  const { target, option } = step;
  const anyList: Sought = {
    name: `The list with ${quote(option)}`,
    look: () => findSelect(stage.page, option),
    missing: async () =>
      new StepFailure(`No list has an option ${quote(option)}. Name the list with "from". ${missingAdvice}`, {
        text: option,
        use: 'select',
      }),
  };
  const found = await aim(cue, target ? seek(cue, target, 'select') : anyList, () => cue.linger(pauses.aim));
  if (await found.handle.evaluate((element) => element.localName === 'select')) return chooseOption(cue, found, option);
  // The page draws this list itself.
  await click(stage, {}, () => cue.unmark());
  await stage.rest();
  await stage.beat(pauses.after);
  await aim(cue, seek(cue, { text: option }, 'click'), () => stage.beat(pauses.aim));
  await click(stage);
  await stage.rest();
}
