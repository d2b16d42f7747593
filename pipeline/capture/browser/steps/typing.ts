import { codeEditors, type Found, focused } from '../../../../media/browser/elements/index.js';
import { type CueOf, StepFailure } from '../cue.js';
import { click } from '../hand.js';
import { keyPauses, pauses } from '../pace.js';
import { aim, seek } from '../reach.js';
import type { Stage } from '../stage.js';

/** Fields that have parts or a picker. They take their value whole. */
const wholeTypes = /^(date|time|datetime-local|month|week|color|range)$/;

/** The most boxes that a code is spread over. */
const mostBoxes = 24;

const typeOf = (found: Found | undefined): Promise<string> | string =>
  found?.handle.evaluate((element) => (element.localName === 'input' ? String(element.type) : '')) ?? '';

/** What a plain field holds. Editors keep their text elsewhere. */
const heldBy = async (found: Found | undefined): Promise<string | undefined> =>
  found?.handle
    .evaluate((element) => (element.localName === 'input' ? element.value : undefined))
    .catch(() => undefined);

/** A code editor keeps its text elsewhere, and takes keys through an empty field that is not under the pointer. */
const mayHoldText = ({ handle }: Found): Promise<boolean> =>
  handle.evaluate(
    (element) =>
      Boolean(element.value || (element.isContentEditable && element.textContent) || element.editContext) ||
      element.matches('textarea:not(:hover)'),
  );

/** Shows a field's text as dots, or as it was. */
async function conceal(found: Found | undefined, concealed: boolean): Promise<void> {
  await found?.handle.evaluate((element, on) => {
    const mark = Symbol.for('screencast.concealed');
    if (element.type === 'password' || !(on || element[mark])) return;
    // A validation message may quote the text.
    if (!(mark in element))
      element.addEventListener('invalid', (event: Event) => element[mark] && event.preventDefault());
    element[mark] = on;
    element.style.webkitTextSecurity = on ? 'disc' : '';
  }, concealed);
}

const isCodeEditor = async (found: Found | undefined): Promise<boolean> =>
  (await found?.handle.evaluate(
    (element, css) => element.localName !== 'input' && !!element.closest(css),
    codeEditors,
  )) ?? false;

/** Pastes without the system's clipboard. Gives whether the editor took the text. */
const paste = ({ handle }: Found, text: string): Promise<boolean> =>
  handle.evaluate((element, pasted) => {
    // Ace takes a pasted character for a typed one.
    const ace = element.closest('.ace_editor')?.env?.editor;
    if (ace && !ace.getReadOnly()) {
      ace.selection.moveToPosition(ace.session.replace(ace.getSelectionRange(), pasted));
      ace.renderer.scrollCursorIntoView();
      return true;
    }
    const { ClipboardEvent, DataTransfer } = element.ownerDocument.defaultView;
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    return !element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);

/** The text is pasted bit by bit into `editor`, which would add brackets, indents and suggestions of its own to keys. */
export async function typeText(stage: Stage, text: string, editor?: Found): Promise<void> {
  const characters = [...new Intl.Segmenter().segment(text.replaceAll('\r\n', '\n'))].map(({ segment }) => segment);
  let [owed, sent] = [0, 0];
  for (const [index, pause] of keyPauses(characters).entries()) {
    // Setup leaves the page a frame for each key, as a field that formats its text may need.
    owed += stage.film ? pause * stage.tour.fps : 1;
    // Monaco drops a paste if another follows before its timers have run, so each gets a frame.
    if (editor && index === characters.length - 1) owed = Math.max(owed, 1);
    if (editor && owed < 1) continue;
    const due = characters.slice(sent, index + 1);
    sent = index + 1;
    if (!editor || !(await paste(editor, due.join(''))))
      for (const each of due)
        await (each.length > 1 ? stage.page.keyboard.insertText(each) : stage.page.keyboard.type(each));
    for (; owed >= 1; owed -= 1) await stage.tick();
  }
}

/** Types between two frames, so that none has a part of the text, which a search would miss. A code may go on from box to box. */
async function typeConcealed(stage: Stage, text: string): Promise<void> {
  for (const [index, character] of [...text].entries()) {
    if (index < mostBoxes) await conceal(await focused(stage.page), true);
    await stage.page.keyboard.type(character);
    if (index < mostBoxes) await stage.advance();
  }
  await stage.beat(pauses.key);
}

const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Whether a field that still has the caret holds something else than it was given. It may have formatted that, or sent it. */
async function isMangled(field: Found | undefined, text: string): Promise<boolean> {
  const held = await heldBy(field);
  if (await field?.handle.evaluate((element) => element.validity?.badInput).catch(() => false)) return true;
  if (!held || letters(held).includes(letters(text))) return false;
  return field?.handle.evaluate((element) => element.matches(':focus') && element.maxLength !== 1) ?? false;
}

export async function playType(cue: CueOf<'type'>): Promise<void> {
  const { stage, step } = cue;
  const { target, value } = step;
  const text = 'env' in value ? stage.privacy.valueOf(value.env) : value.text;
  const sought = target && seek(cue, target, 'type');
  const field = sought ? await aim(cue, sought, () => stage.beat(pauses.aim)) : await focused(stage.page);
  await cue.mark(field);
  const type = await typeOf(field);
  if (field && wholeTypes.test(type)) {
    await field.handle.fill(text, { force: true }).catch(() => {
      throw new StepFailure(
        `The ${type} field does not take this text. Write it as the field stores it, such as 2026-03-01 for a date, or 09:30.`,
      );
    });
    return cue.linger(pauses.after);
  }
  if (target) {
    await click(stage);
    await stage.beat(pauses.aim);
  }
  // A click may have moved the caret to another field, as a search box that opens a dialog does.
  const active = target ? await focused(stage.page) : field;
  if (sought && !active)
    throw new StepFailure(`A click on ${sought.name} did not put the caret in it, so nothing can be typed there.`);
  stage.pointer.hidden = true;
  if (target && field && (await mayHoldText(field))) {
    await stage.page.keyboard.press('ControlOrMeta+A');
    await stage.beat(0.3);
    await stage.page.keyboard.press('Backspace');
  }
  const [from, before, reactions] = [stage.log.time, await heldBy(active), stage.reactions];
  if ('env' in value) await typeConcealed(stage, text);
  else {
    if (target) await conceal(active, false);
    // One line at the caret stays keys, so that a tour can show an editor's suggestions.
    const isExact = (target || text.trimEnd().includes('\n')) && (await isCodeEditor(active));
    await typeText(stage, text, isExact ? active : undefined);
  }
  stage.log.typed(from);
  if (sought && text && stage.reactions === reactions && before !== undefined && before === (await heldBy(active)))
    throw new StepFailure(`${sought.name} took none of the text. Check that it may hold such a text.`);
  if (sought && (await isMangled(active, text)))
    cue.notes.push(
      `${sought.name} does not hold all that was typed. It may limit the length, or the kind of characters.`,
    );
  await cue.linger(0);
}

const keyNames: Record<string, string> = {
  ...{ Ctrl: 'Control', Left: 'ArrowLeft', Right: 'ArrowRight', Up: 'ArrowUp', Down: 'ArrowDown' },
};

export async function playPress(cue: CueOf<'press'>): Promise<void> {
  const { stage, step } = cue;
  if (step.linger) await cue.mark(await focused(stage.page)).then(() => cue.linger(0));
  await cue.unmark();
  for (const [index, chord] of step.chords.entries()) {
    if (index > 0) await stage.beat(pauses.key);
    const keys = chord.map((key) => (key === 'Mod' ? (process.platform === 'darwin' ? 'Meta' : 'Ctrl') : key));
    // A track names a letter by its capital, which a browser would take for one with Shift.
    const sent = keys.map(
      (key) => keyNames[key] ?? (/^[A-Z\d]$/.test(key) ? `${/\d/.test(key) ? 'Digit' : 'Key'}${key}` : key),
    );
    stage.log.press(keys);
    const { page } = stage;
    await page.keyboard.press(sent.join('+')).catch((error: unknown) => page.isClosed() || Promise.reject(error));
    await stage.tick();
  }
  await stage.rest();
}
