// The elements that a query may mean, and how well each suits the use.
import type { Query } from '../../../elements/protocol.js';
import type { Use } from '../../../target.js';
import { isShown } from '../dom/layout.js';
import { faceOf, fieldIn, isEditable, isFileField, isList } from '../dom/roles.js';
import { queryAll } from '../dom/selector.js';
import { isTag, lineage, parentOf, subtree } from '../dom/tree.js';
import { byName } from './by-name.js';
import { byText } from './by-text.js';
import { type Candidate, grades } from './grades.js';
import { mayHaveName } from './names.js';
import { occurrencesIn } from './text.js';
import { Wanted } from './words.js';

function bySelector(selected: Element, use: Use): Candidate[] {
  const field = use === 'click' || use === 'see' ? undefined : fieldIn(selected, use);
  const element = field ?? (use === 'type' ? lineage(selected).find(isEditable) : selected);
  if (!element) return [];
  const face = faceOf(element, use);
  if (!face && !(use === 'upload' && isFileField(element))) return [];
  return [{ element, grade: grades.whole, fit: isShown(element) ? 1 : 0 }];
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
          grade: faceOf(element, use) || (parent && isShown(parent)) ? grades.whole : grades.hint,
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
