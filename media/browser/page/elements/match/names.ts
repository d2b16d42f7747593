// What an element is called, apart from its own text.
import type { Box } from '../../../../geometry.js';
import { gapBetween, onOneLine, right } from '../../../elements/boxes.js';
import { boxOf, isShown, textBoxes } from '../dom/layout.js';
import { faceOf, isControl, isEditable, isField, isInput, isToggle, labelsOf } from '../dom/roles.js';
import { isTag, isWithin, lineage, parentOf, subtree } from '../dom/tree.js';
import { blocksOf, readablePieces, textOf } from './text.js';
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

export const mayHaveName = (element: Element): boolean =>
  element.matches(
    'input, select, textarea, button, a, svg, [aria-label], [aria-labelledby], [alt], [title], [role], [contenteditable], select:is([size], [multiple]) option',
  );

/** The keys that a tooltip gives after a name, as in "Run (Ctrl+Enter)" or "Rectangle — R or 2". */
const shortcut =
  /\s*[([](?:(?:ctrl|control|cmd|command|alt|option|shift|meta)\s?[-+]|[⌘⌥⌃⇧]|(?:\w|F\d+|esc)(?=[)\]]))[^()]*[)\]]$|\s[—–]\s(?:\w|\w or \w|(?:ctrl|cmd|alt|option|shift)\+\S+)$/i;

/** `isSought` spares the reading of a control's text where that could not match. */
export function namesOf(element: Element, isSought = hasWords): Name[] {
  const names: Name[] = [];
  const add = (kind: Name['kind'], text: string | null | undefined) => text?.trim() && names.push({ kind, text });
  const field = isField(element);
  const labels = labelElements(element);
  for (const label of labels) {
    if (field && isShown(label) && hasWords(textOf(label))) {
      add('label', textOf(label));
      // A label may hold a hint on a line of its own.
      add('label', blocksOf(readablePieces(label)).find(({ text }) => hasWords(text))?.text);
    } else add('hint', label.textContent);
  }
  if (labels.length > 1) add('hint', labels.map((label) => label.textContent).join(' '));
  for (const hint of ['aria-label', 'alt', 'title'].map((attribute) => element.getAttribute(attribute))) {
    add('hint', hint);
    if (hint && shortcut.test(hint)) add('hint', hint.replace(shortcut, ''));
  }
  if (element.localName === 'svg') add('hint', element.querySelector(':scope > title')?.textContent);
  if (isTag(element, 'option')) add('caption', element.label);
  add(isInput(element, /^(button|submit|reset)$/) ? 'caption' : 'value', shownValue(element));
  if (isEditable(element)) {
    const holder = element.querySelector('[data-placeholder]') ?? element;
    const placeholder = element.getAttribute('placeholder') ?? element.getAttribute('aria-placeholder');
    add(Reflect.get(element, 'value') ? 'hint' : 'placeholder', placeholder ?? holder.getAttribute('data-placeholder'));
  } else if (!field && isControl(element) && isSought(element.textContent ?? '') && !hasWords(textOf(element))) {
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
  if (toggles || words.y > field.y || gap.y >= 48) return undefined;
  if (gap.x < 16) return 30 + gap.y;
  // In a table of fields, a description may push a field below the line of its name.
  return right(words) <= field.x ? 80 + gap.y + gap.x / 20 : undefined;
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
    // A label, or the first cell of a row, names the one field beside it, whatever hints stand between them.
    const group = parentOf(element.closest('label, td:first-child, th') ?? document.documentElement);
    if (group && isWithin(field, group) && placed.length === 1) return field;
    const isNearer = readablePieces(around).some((piece) => {
      const [box] = hasWords(piece.text) ? textBoxes(piece.node) : [];
      if (!box || isWithin(piece.element, element)) return false;
      return ((labelDistance(box, boxOf(face), isToggle(field)) ?? Infinity) || Infinity) < distance - 0.1;
    });
    return isNearer ? undefined : field;
  }
  return undefined;
}
