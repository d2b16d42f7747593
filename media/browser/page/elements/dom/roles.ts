// What can be done with an element, and what stands for it on the screen.
import { codeEditors } from '../../../elements/code-editors.js';
import type { Use } from '../../../target.js';
import { hoverHost } from './hover.js';
import { boxOf, isPresent, isShown, isTransparent } from './layout.js';
import { isTag, lineage, parentOf, perLook, styleOf, subtree } from './tree.js';

const roles = (names: string): string => names.replace(/\S+/g, '[role=$&]').replaceAll(' ', ',');
const controls = `a[href], button, summary, input, select, textarea, option, ${roles(
  'button link tab menuitem menuitemcheckbox menuitemradio option checkbox radio switch treeitem combobox slider',
)}`;

/** The code editor or terminal that draws the text of a hidden field. */
export const editorOf = (element: Element): Element | undefined =>
  isTag(element, 'input') ? undefined : (element.closest(`${codeEditors}, .xterm`) ?? undefined);

export const isInput = (element: Element, types: RegExp): element is HTMLInputElement =>
  isTag(element, 'input') && types.test(element.type);
export const isFileField = (element: Element): boolean => isInput(element, /^file$/);
export const isToggle = (element: Element): boolean =>
  isInput(element, /^(checkbox|radio)$/) || element.matches(roles('checkbox radio switch'));

export function isEditable(element: Element): boolean {
  if (isTag(element, 'input'))
    return !/^(button|submit|reset|image|checkbox|radio|file|hidden|range|color)$/.test(element.type);
  if (isTag(element, 'textarea') || Reflect.get(element, 'editContext')) return true;
  const editable = (at?: Element) => (at as HTMLElement | undefined)?.isContentEditable === true;
  return editable(element) && (element === document.body || !editable(parentOf(element))) && !isTag(element, 'html');
}

export const isList = (element: Element): boolean =>
  element.matches('select, input[list], [role=combobox], [role=listbox], [aria-haspopup=listbox]');

export const isField = (element: Element): boolean =>
  isEditable(element) || isList(element) || isToggle(element) || isInput(element, /^(file|range|color)$/);

/** The kind of element that each use needs. */
export const fieldsFor: Record<Use, (element: Element) => boolean> = {
  click: isField,
  see: isField,
  type: isEditable,
  select: isList,
  upload: isFileField,
};

export const isControl = (element: Element): boolean =>
  element.matches(controls) || (isTag(element, 'label') && element.control !== null) || isEditable(element);

/** React and Vue keep an element's handlers on it. Those from `addEventListener` cannot be seen. */
function hasHandler(element: Element): boolean {
  const keys = Reflect.ownKeys(element);
  // React gives its root a handler that does nothing.
  if (keys.some((key) => String(key).startsWith('__reactContainer'))) return false;
  const tables = keys
    .filter((key) => /^__reactProps|_vei/.test(String(key)))
    .map((key) => Reflect.get(element, key) ?? {});
  const names = ['Click', 'DoubleClick', 'Dblclick', 'ContextMenu', 'MouseDown', 'PointerDown'].map(
    (name) => `on${name}`,
  );
  return names.some((name) => Reflect.get(element, name.toLowerCase()) || tables.some((table) => table[name]));
}

function seemsClickable(element: Element): boolean {
  const parent = parentOf(element);
  const { cursor } = styleOf(element);
  if (/pointer|grab|move/.test(cursor) && !(parent && styleOf(parent).cursor === cursor)) return true;
  // A large element has handlers or a tab stop for other reasons, as a dialog or a scroller does.
  const hinted = element.matches('[tabindex]:not([tabindex^="-"], [role=tabpanel]), [draggable=true], [role=gridcell]');
  return (hinted || hasHandler(element)) && boxOf(element).height <= 120 && element !== document.body;
}

/** The control that a click on this element works. */
export const controlOf: (element: Element) => Element | undefined = perLook((element) => {
  const line = lineage(element);
  return line.find(isControl) ?? line.find(seemsClickable);
});

/** An element's own `labels` searches the whole document each time. */
const labelsIn = perLook((root: Node) => {
  const labels = new Map<Element | null, Element[]>();
  for (const label of (root as Document | ShadowRoot).querySelectorAll('label'))
    labels.set(label.control, [...(labels.get(label.control) ?? []), label]);
  return labels;
});

export const labelsOf = (element: Element): Element[] => labelsIn(element.getRootNode()).get(element) ?? [];

export function isEnabled(element: Element): boolean {
  const control = controlOf(element) ?? element;
  const worked = (isTag(control, 'label') && control.control) || control;
  return !worked.matches(':disabled') && !lineage(worked).some((at) => at.matches('[aria-disabled=true]'));
}

/** What a person sees of an element: itself, or what is drawn in place of a hidden field. Undefined if nothing. */
export function faceOf(element: Element, use: Use): Element | undefined {
  if (!element.matches('input, select, textarea') && !isEditable(element)) {
    if (isShown(element)) return element;
    if (use === 'see') return undefined;
    // A control that appears under the pointer may be only transparent until then.
    return isPresent(element) && styleOf(element).pointerEvents !== 'none' ? element : hoverHost(element);
  }
  const editor = editorOf(element);
  if (editor) return isShown(editor) ? editor : undefined;
  const isLarge = (at: Element) => boxOf(at).width > 8 && boxOf(at).height > 4;
  const parent = parentOf(element);
  const isThere = isPresent(element) && isLarge(element);
  if (isThere && !isTransparent(element)) return element;
  const isStyled = isToggle(element) || isInput(element, /^(file|range)$/);
  const label = isStyled ? labelsOf(element).find(isShown) : undefined;
  if (label) return label;
  // A transparent field lies over its drawing.
  if (isThere) return parent && (!isTransparent(parent) || (isStyled && use !== 'see')) ? element : undefined;
  if (!parent || !element.checkVisibility({ visibilityProperty: true })) return undefined;
  // The field of a combobox may be only as wide as its text.
  const hasDrawing = isStyled || (isList(element) && !isTag(element, 'select')) || isShown(element);
  const around = hasDrawing ? lineage(parent).slice(0, 3).find(isLarge) : undefined;
  return around && isShown(around) && boxOf(around).height <= 120 ? around : undefined;
}

/** The field that an element is, labels or holds. */
export function fieldIn(element: Element, use: Use): Element | undefined {
  const suits = fieldsFor[use];
  if (suits(element)) return element;
  if (isTag(element, 'label') && element.control) return suits(element.control) ? element.control : undefined;
  const fields = subtree(element).filter((at) => suits(at) && (use === 'upload' || faceOf(at, use)));
  // A code editor may have a second, read-only field for input methods.
  const open = fields.length > 1 ? fields.filter((at) => !at.matches('[readonly], [aria-hidden=true]')) : fields;
  return open.length === 1 ? open[0] : undefined;
}
