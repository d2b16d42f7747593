import { intersection } from '../../../elements/boxes.js';
import type { Match, Query } from '../../../elements/protocol.js';
import type { Use } from '../../../target.js';
import { isCovered, popupOf } from '../dom/layers.js';
import { boxOf, clippersAround, windowOf } from '../dom/layout.js';
import { faceOf } from '../dom/roles.js';
import { commonAncestor, elementOf, idOf, isTag, isWithin, lineage, parentOf, pathOf, subtree } from '../dom/tree.js';
import { candidatesFor } from './candidates.js';
import type { Candidate } from './grades.js';

const kindOf = (element: Element): string => `${element.localName}.${element.classList[0] ?? ''}`;

/** Whether the element is in another row or card of the list that the anchor is in. */
function isInOtherRow(element: Element, anchor: Element): boolean {
  const list = commonAncestor(element, anchor);
  const [row, anchorRow] = [element, anchor].map((at) => lineage(at).find((item) => parentOf(item) === list));
  if (!row || !anchorRow || row.localName !== anchorRow.localName) return false;
  const rows = 'tr, li, article, [role=row], [role=listitem]';
  // The items of one toolbar or menu are beside each other, not rows with controls of their own.
  if (row.matches(rows) && anchorRow.matches(rows))
    return row.textContent?.trim() !== element.textContent?.trim() || !isTag(row, 'li');
  if (row.matches('td, th, [role$=cell]') || kindOf(row) !== kindOf(anchorRow) || anchor === anchorRow) return false;
  // Another row has words of its own where this one has the anchor.
  const route = (at: Element, top: Element) => lineage(at).slice(0, lineage(at).indexOf(top)).map(kindOf).join();
  const anchorRoute = route(anchor, anchorRow);
  return subtree(row).some(
    (at) =>
      kindOf(at) === kindOf(anchor) &&
      route(at, row) === anchorRoute &&
      !isWithin(element, at) &&
      !isWithin(at, element),
  );
}

/** One candidate for each thing: the best of those for an element, or for a field and its label. */
function distinct(candidates: Candidate[]): Candidate[] {
  const best = new Map<Element, Candidate>();
  const worth = ({ inert, grade, fit }: Candidate) => (inert ? 0 : 1000) + grade * 10 + fit;
  for (const candidate of candidates) {
    const { element } = candidate;
    const thing = (isTag(element, 'label') && element.control) || element;
    const known = best.get(thing);
    if (!known || worth(candidate) > worth(known)) best.set(thing, candidate);
  }
  return [...best.values()];
}

export function search(query: Query, use: Use, anchorIds: number[]): Match[] {
  const anchors = anchorIds.flatMap((id) => elementOf(id) ?? []);
  return distinct(candidatesFor(query, use))
    .filter(({ element }) => anchors.length === 0 || anchors.some((anchor) => !isInOtherRow(element, anchor)))
    .map(({ element, grade, fit, inert = false, words }) => {
      const face = words ? element : faceOf(element, use);
      const box = words?.box ?? (face && boxOf(face));
      return {
        id: idOf(element),
        path: pathOf(element),
        box,
        inView: face !== undefined && intersection(box, windowOf(clippersAround(face))) !== undefined,
        covered: face !== undefined && box !== undefined && isCovered(face, box),
        raised: popupOf(element) !== undefined,
        inert,
        grade,
        fit,
        words: words?.text,
      };
    });
}
