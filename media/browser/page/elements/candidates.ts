// The elements that a query may mean, and how well each suits the use.
import type { Box } from '../../../geometry.js';
import { boundingBox } from '../../elements/boxes.js';
import type { Query } from '../../elements/protocol.js';
import type { Use } from '../../target.js';
import { isShown } from './layout.js';
import { fieldBeside, type Name, namesOf } from './names.js';
import {
  controlOf,
  faceOf,
  fieldsFor,
  isControl,
  isEditable,
  isField,
  isFileField,
  isList,
  isToggle,
} from './roles.js';
import { queryAll } from './selector.js';
import { type Occurrence, occurrencesIn, textOf } from './text.js';
import { isTag, lineage, parentOf, styleOf, subtree } from './tree.js';
import { hasWords, Wanted } from './words.js';

export interface Candidate {
  element: Element;
  grade: number;
  fit: number;
  inert?: boolean;
  /** Set where only some words of the element are meant. */
  words?: { text: string; box: Box };
}

/** `whole` is a control's own name, or a field's label. `implied` is known only from a cursor or from nearness. */
const grades = { transparent: 0, partialHint: 1, partial: 2, hint: 3, implied: 4, whole: 5 };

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
  if (isEditable(control)) return [{ element, grade: grades.hint, fit, words }];
  // The label of a field that is no toggle leads to the field, which is found by its names.
  if (
    isTag(control, 'label') &&
    control.control &&
    !isToggle(control.control) &&
    faceOf(control.control, 'click') === control.control
  )
    return [];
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
  return [{ element, grade, fit: fitOf(wanted, element, part), words: box && { text: wanted.text, box } }];
}

/** A drop zone is known by any of its words, and a label stands for its file field. */
function toUpload(found: Occurrence, wanted: Wanted): Candidate[] {
  const control = controlOf(found.element);
  if (control && isTag(control, 'label')) return [];
  const isButton = control !== undefined && isControl(control);
  const zones = isButton
    ? []
    : toSee(found, wanted).map((zone) => ({ ...zone, grade: grades.partial, inert: !control }));
  const buttons = control ? toClick(found, wanted).map((button) => ({ ...button, grade: grades.implied })) : [];
  return [...besideWords(found, wanted, 'upload'), ...buttons, ...zones];
}

const byText: Record<Use, (found: Occurrence, wanted: Wanted) => Candidate[]> = {
  click: toClick,
  see: toSee,
  type: (found, wanted) => besideWords(found, wanted, 'type'),
  select: (found, wanted) => besideWords(found, wanted, 'select'),
  upload: toUpload,
};

/** The grade of a name that is matched whole, and of one that is matched in part. Without one, it is no match. */
function gradeOf({ kind }: Name, use: Use, isWhole: boolean): number | undefined {
  if (use === 'click')
    return isWhole
      ? {
          caption: grades.whole,
          label: grades.implied,
          placeholder: grades.implied,
          value: grades.hint,
          hint: grades.hint,
        }[kind]
      : undefined;
  if (use === 'see') {
    // A label's words are found as text.
    if (kind === 'label') return undefined;
    if (kind === 'hint') return isWhole ? grades.partialHint : undefined;
    return isWhole ? grades.implied : grades.partial;
  }
  if (kind === 'value') return isWhole ? grades.hint : undefined;
  if (kind === 'label') return isWhole ? grades.whole : grades.partial;
  return isWhole ? grades.implied : grades.partialHint;
}

export const mayHaveName = (element: Element): boolean =>
  element.matches(
    'input, select, textarea, button, a, svg, [aria-label], [aria-labelledby], [alt], [title], [role], [contenteditable], select:is([size], [multiple]) option',
  );

function byName(named: Element, wanted: Wanted, use: Use): Candidate[] {
  const isForFields = use === 'type' || use === 'select';
  // A wrapper, such as a custom element, may carry the name of the one field in it.
  const element = isForFields
    ? fieldIn(named, use)
    : use === 'see' || isField(named)
      ? named
      : (controlOf(named) ?? named);
  if (!element) return [];
  return namesOf(named).flatMap((name) => {
    const agreement = wanted.agreement(name.text);
    const grade = agreement === 'none' ? undefined : gradeOf(name, use, agreement === 'whole');
    if (grade === undefined) return [];
    const face = faceOf(named, use);
    const isFile = isFileField(element);
    if (!face && !(use === 'upload' && isFile)) return [];
    if (use === 'upload' && !isFile && (agreement !== 'whole' || isField(element))) return [];
    // An icon's name is not that of a control with words of its own.
    if (
      named !== element &&
      isControl(element) &&
      !isForFields &&
      named.localName === 'svg' &&
      hasWords(textOf(element))
    )
      return [];
    // The words of a toggle's label are found as text.
    if (
      use === 'click' &&
      name.kind === 'label' &&
      Reflect.get(named, 'labels')?.length &&
      (isToggle(named) || face !== named)
    )
      return [];
    const isFaint = face && !isShown(face) && !isField(face);
    return {
      element,
      grade: isFaint ? grades.transparent : named !== element && isForFields ? Math.min(grade, grades.hint) : grade,
      fit: wanted.fit(name.text),
      inert: (use === 'click' || use === 'upload') && !isField(element) && !controlOf(element),
    };
  });
}

function fieldIn(element: Element, use: Use): Element | undefined {
  const suits = fieldsFor[use];
  if (suits(element)) return element;
  if (isTag(element, 'label') && element.control) return suits(element.control) ? element.control : undefined;
  const fields = subtree(element).filter((at) => suits(at) && (use === 'upload' || faceOf(at, use)));
  // A code editor may have a second, read-only field for input methods.
  const open = fields.length > 1 ? fields.filter((at) => !at.matches('[readonly], [aria-hidden=true]')) : fields;
  return open.length === 1 ? open[0] : undefined;
}

function bySelector(selected: Element, use: Use): Candidate[] {
  const field = use === 'click' || use === 'see' ? undefined : fieldIn(selected, use);
  const element = field ?? (use === 'type' ? lineage(selected).find(isEditable) : selected);
  if (!element) return [];
  const face = faceOf(element, use);
  if (!face && !(use === 'upload' && isFileField(element))) return [];
  return [{ element, grade: grades.whole, fit: face && isShown(face) ? 1 : 0 }];
}

function hasOption(list: Element, wanted: Wanted): boolean {
  const root = list.getRootNode() as Document | ShadowRoot;
  const holder = root.getElementById(list.getAttribute('aria-controls') ?? list.getAttribute('list') ?? '') ?? list;
  return [...holder.querySelectorAll('option, [role=option]')].some(
    (option) =>
      wanted.agreement(isTag(option, 'option') ? option.label || option.value : (option.textContent ?? '')) === 'whole',
  );
}

export function candidatesFor(query: Query, use: Use): Candidate[] {
  if ('css' in query) return queryAll(query.css).flatMap((element) => bySelector(element, use));
  if ('files' in query)
    return subtree()
      .filter(isFileField)
      .map((element) => {
        const parent = parentOf(element);
        return {
          element,
          grade: faceOf(element, use) || (parent && isShown(parent)) ? grades.whole : grades.transparent,
          fit: 0,
        };
      });
  if ('option' in query) {
    const wanted = new Wanted(query.option);
    return subtree()
      .filter((element) => isList(element) && hasOption(element, wanted) && faceOf(element, use))
      .map((element) => ({
        element,
        grade: element.matches('[role=listbox]') ? grades.implied : grades.whole,
        fit: 0,
      }));
  }
  const wanted = new Wanted(query.text);
  return [
    ...occurrencesIn(document.documentElement, wanted).flatMap((found) => byText[use](found, wanted)),
    ...subtree()
      .filter(mayHaveName)
      .flatMap((element) => byName(element, wanted, use)),
  ];
}
