// What an element is called, apart from its own text.
import type { Box } from '../../../geometry.js';
import { bottom, gapBetween, onOneLine, right } from '../../elements/boxes.js';
import { boxOf, isShown, textBoxes } from './layout.js';
import { faceOf, isControl, isEditable, isField, isInput, isToggle, labelsOf } from './roles.js';
import { readablePieces, textOf } from './text.js';
import { isTag, isWithin, lineage, parentOf, subtree } from './tree.js';
import { hasWords } from './words.js';

export interface Name {
  text: string;
  /** A `caption` is on a control, a `label` beside a field and a `value` in it. A `hint` is not drawn. */
  kind: 'caption' | 'label' | 'placeholder' | 'value' | 'hint';
}

export function labelElements(element: Element): Element[] {
  const root = element.getRootNode() as Document | ShadowRoot;
  const ids = element.getAttribute('aria-labelledby')?.split(/\s+/) ?? [];
  return [...labelsOf(element), ...ids.flatMap((id) => root.getElementById(id) ?? [])].filter((at) => at !== element);
}

/** What a field or an input button shows. A password shows nothing. */
export function shownValue(element: Element): string {
  if (isTag(element, 'select')) return [...element.selectedOptions].map(({ label }) => label).join(' ');
  if (isInput(element, /^file$/)) return [...(element.files ?? [])].map(({ name }) => name).join(' ');
  if (isInput(element, /^(password|checkbox|radio|hidden|range|color|image)$/)) return '';
  if (isInput(element, /^(submit|reset)$/) && !element.hasAttribute('value')) return element.type;
  return isTag(element, 'input') || isTag(element, 'textarea') ? element.value : '';
}

export function namesOf(element: Element): Name[] {
  const names: Name[] = [];
  const add = (kind: Name['kind'], text: string | null | undefined) => text?.trim() && names.push({ kind, text });
  const field = isField(element);
  const labels = labelElements(element);
  for (const label of labels) {
    if (field && isShown(label)) {
      add('label', textOf(label));
      // A label may hold a hint on a line of its own.
      add('label', readablePieces(label).find(({ text }) => hasWords(text))?.text);
    } else add('hint', label.textContent);
  }
  if (labels.length > 1) add('hint', labels.map((label) => label.textContent).join(' '));
  for (const attribute of ['aria-label', 'alt', 'title']) add('hint', element.getAttribute(attribute));
  if (element.localName === 'svg') add('hint', element.querySelector(':scope > title')?.textContent);
  if (isTag(element, 'option')) add('caption', element.label);
  add(isInput(element, /^(button|submit|reset)$/) ? 'caption' : 'value', shownValue(element));
  if (isEditable(element)) {
    const holder = element.querySelector('[data-placeholder]') ?? element;
    const placeholder = element.getAttribute('placeholder') ?? element.getAttribute('aria-placeholder');
    add(Reflect.get(element, 'value') ? 'hint' : 'placeholder', placeholder ?? holder.getAttribute('data-placeholder'));
  } else if (!field && isControl(element) && element.textContent?.trim() && !hasWords(textOf(element))) {
    // An icon's name may be text for screen readers, or the ligature that draws it.
    add('hint', element.textContent);
  }
  return names;
}

/** How far a field is from words that may be its label. Undefined if they are not placed as a label is. */
function labelDistance(words: Box, field: Box, toggles: boolean): number | undefined {
  const gap = gapBetween(words, field);
  if (gap.x < 0 && gap.y < 0) return 0;
  if (onOneLine(words, field)) {
    if (right(words) <= field.x + 1) return gap.x / 20 + (toggles ? 3 : 0);
    return gap.x < 40 && (toggles || document.dir === 'rtl') ? gap.x / 20 : undefined;
  }
  return !toggles && bottom(words) <= field.y + 4 && gap.y < 48 && gap.x < 16 ? 30 + gap.y : undefined;
}

/** The field that plain words stand right beside, above or in, unless it has a label or nearer words. */
export function fieldBeside(element: Element, words: Box): Element | undefined {
  for (const around of lineage(element).slice(0, 5)) {
    const placed = subtree(around).flatMap((field) => {
      const face = isField(field) && faceOf(field, 'see');
      const distance = face ? labelDistance(words, boxOf(face), isToggle(field)) : undefined;
      return face && distance !== undefined ? { field, face, distance } : [];
    });
    const [nearest] = placed.sort((a, b) => a.distance - b.distance);
    if (!nearest) continue;
    const { field, face, distance } = nearest;
    if (distance === 0) return field;
    if (labelElements(field).some((label) => isShown(label) && hasWords(textOf(label)))) return undefined;
    // A label's own hint may stand between it and a field below it.
    const ownBlock = element.matches('label') ? parentOf(element) : undefined;
    const isNearer = readablePieces(around).some((piece) => {
      const [box] = hasWords(piece.text) ? textBoxes(piece.node) : [];
      if (!box || isWithin(piece.element, element) || (ownBlock && isWithin(field, ownBlock))) return false;
      return ((labelDistance(box, boxOf(face), isToggle(field)) ?? Infinity) || Infinity) < distance - 0.1;
    });
    return isNearer ? undefined : field;
  }
  return undefined;
}
