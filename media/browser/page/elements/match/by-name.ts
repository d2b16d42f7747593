// What an element's labels, attributes and value stand for, in each use.
import type { Use } from '../../../target.js';
import { isShown } from '../dom/layout.js';
import {
  controlOf,
  editorOf,
  faceOf,
  fieldIn,
  isEditable,
  isField,
  isFileField,
  isToggle,
  labelsOf,
} from '../dom/roles.js';
import { type Candidate, grades } from './grades.js';
import { type Name, namesOf } from './names.js';
import { textOf } from './text.js';
import { hasWords, type Wanted } from './words.js';

/** For each kind of name, the grade of a whole match and then of a partial one. Without one, it is no match. */
type Grading = Record<Name['kind'], [whole?: number, partial?: number]>;

const { whole, implied, hint, partial, partialHint } = grades;
const toFill: Grading = {
  caption: [implied],
  label: [whole, partial],
  placeholder: [implied, partialHint],
  value: [hint],
  hint: [implied, partialHint],
};
const gradings: Record<Use, Grading> = {
  click: { caption: [whole], label: [implied], placeholder: [implied], value: [hint], hint: [hint] },
  // A label's words are found as text.
  see: {
    caption: [whole, partial],
    label: [],
    placeholder: [implied, partial],
    value: [implied, partial],
    hint: [partialHint],
  },
  type: toFill,
  select: toFill,
  upload: toFill,
};

/** The element that a name is for. An image names its link, and a wrapper the one field in it. */
function bearerOf(named: Element, use: Use): Element | undefined {
  if (use === 'type' || use === 'select') return fieldIn(named, use);
  if (use === 'see') return named;
  if (isField(named)) return use === 'click' || isFileField(named) ? named : undefined;
  const control = controlOf(named) ?? named;
  // An icon keeps its name when the button that it is on is renamed.
  return named.localName === 'svg' && control !== named && hasWords(textOf(control)) ? undefined : control;
}

function isClickedOtherwise(field: Element, { kind }: Name): boolean {
  // The words that were just typed are not the item that they will become.
  if (kind === 'value') return isEditable(field) && !field.matches('[readonly]');
  return kind === 'label' && labelsOf(field).length > 0 && (isToggle(field) || faceOf(field, 'click') !== field);
}

export function byName(named: Element, wanted: Wanted, use: Use): Candidate[] {
  return namesOf(named, (text) => wanted.agreement(text) !== 'none').flatMap((name) => {
    const agreement = wanted.agreement(name.text);
    const grade = agreement === 'none' ? undefined : gradings[use][name.kind][agreement === 'whole' ? 0 : 1];
    const element = grade === undefined ? undefined : bearerOf(named, use);
    if (grade === undefined || !element || (use === 'click' && isClickedOtherwise(named, name))) return [];
    // An editor's hidden field repeats its text for screen readers.
    if (use === 'see' && name.kind === 'value' && editorOf(named)) return [];
    const face = faceOf(named, use);
    const isUpload = use === 'upload';
    if (!(isUpload && isFileField(element)) && (!face || (isUpload && agreement !== 'whole'))) return [];
    const awaitsHover = !isField(named) && !isShown(named);
    return {
      element,
      grade: awaitsHover ? grades.awaitsHover : named === element ? grade : Math.min(grade, hint),
      fit: wanted.fit(name.text),
      inert: (use === 'click' || isUpload) && !isField(element) && !controlOf(element),
    };
  });
}
