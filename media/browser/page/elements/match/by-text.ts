// What words on the page stand for, in each use.
import { boundingBox } from '../../../elements/boxes.js';
import type { Use } from '../../../target.js';
import { boxOf } from '../dom/layout.js';
import { controlOf, faceOf, fieldsFor, isControl, isEditable, isToggle } from '../dom/roles.js';
import { isTag, lineage, styleOf } from '../dom/tree.js';
import { type Candidate, grades } from './grades.js';
import { fieldBeside } from './names.js';
import { type Occurrence, textOf } from './text.js';
import type { Wanted } from './words.js';

/** The words as they are drawn, for telling "SAVE" from "Save". */
const drawnCase = (element: Element, text: string): string =>
  styleOf(element).textTransform === 'uppercase' ? text.toUpperCase() : text;

const fitOf = (wanted: Wanted, element: Element, text: string): number =>
  Math.max(wanted.fit(text), wanted.fit(drawnCase(element, text)));

/** A field that has the words beside it, with no markup to say so. */
function besideWords(found: Occurrence, wanted: Wanted, use: Use): Candidate[] {
  const box = boundingBox(found.boxes);
  const control = controlOf(found.element);
  const isWhole = wanted.agreement(found.part) === 'whole';
  if (!box || (!isWhole && (use === 'click' || found.block.length > 40))) return [];
  const field = control && isControl(control) ? control : fieldBeside(found.element, box);
  if (!field || !fieldsFor[use](field) || !faceOf(field, use)) return [];
  return [{ element: field, grade: isWhole ? grades.implied : grades.partialHint, fit: wanted.fit(found.part) }];
}

function toClick(found: Occurrence, wanted: Wanted): Candidate[] {
  const { element, boxes } = found;
  const control = controlOf(element);
  const box = boundingBox(boxes);
  const words = box && { text: wanted.text, box };
  if (!control) {
    if (wanted.agreement(found.block) !== 'whole') return [];
    const plain = { element, grade: grades.whole, fit: fitOf(wanted, element, found.block), inert: true, words };
    // A heading above a field is no way to click that field.
    const fields = lineage(element).some((at) => at.matches('h1, h2, h3, h4, h5, h6'))
      ? []
      : besideWords(found, wanted, 'click');
    return [plain, ...fields];
  }
  const isWhole = wanted.agreement(textOf(control)) === 'whole';
  if (!isWhole && wanted.agreement(found.part) !== 'whole') return [];
  const fit = isWhole ? 3 + fitOf(wanted, element, textOf(control)) : fitOf(wanted, element, found.part);
  if (isEditable(control)) return [{ element, grade: grades.hint, fit, words, inert: true }];
  // The label of a field that is no toggle leads to the field, which is found by its names.
  const field = isTag(control, 'label') ? control.control : null;
  if (field && !isToggle(field) && faceOf(field, 'click') === field) return [];
  return [{ element: control, grade: isControl(control) ? grades.whole : grades.implied, fit }];
}

function toSee(found: Occurrence, wanted: Wanted): Candidate[] {
  const { element, boxes } = found;
  const control = controlOf(element);
  if (control && !isEditable(control) && wanted.agreement(textOf(control)) === 'whole')
    return [{ element: control, grade: grades.whole, fit: fitOf(wanted, element, textOf(control)) }];
  const { part } = found;
  const box = boundingBox(boxes);
  const grade = wanted.agreement(part) === 'whole' ? grades.whole : grades.partial;
  // "Saved" is not the end of "Not saved".
  const lacksCapital = /^\p{Lu}/u.test(wanted.text) && /^\p{Ll}/u.test(found.text);
  if (grade === grades.partial && lacksCapital && styleOf(element).textTransform === 'none') return [];
  return [{ element, grade, fit: fitOf(wanted, element, part), words: box && { text: wanted.text, box } }];
}

/** A drop zone is known by any of its words, and a label stands for its file field. */
function toUpload(found: Occurrence, wanted: Wanted): Candidate[] {
  const control = controlOf(found.element);
  if (control && isTag(control, 'label')) return [];
  const isButton = control !== undefined && isControl(control) && boxOf(control).height < 48;
  const zones = isButton
    ? []
    : toSee(found, wanted).map((zone) => ({ ...zone, grade: grades.partial, inert: !control }));
  const buttons = control ? toClick(found, wanted).map((button) => ({ ...button, grade: grades.implied })) : [];
  return [...besideWords(found, wanted, 'upload'), ...buttons, ...zones];
}

export const byText: Record<Use, (found: Occurrence, wanted: Wanted) => Candidate[]> = {
  click: toClick,
  see: toSee,
  type: (found, wanted) => besideWords(found, wanted, 'type'),
  select: (found, wanted) => besideWords(found, wanted, 'select'),
  upload: toUpload,
};
