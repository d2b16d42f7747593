// What the page has instead of a target that was not found.
import type { Query } from '../../../elements/protocol.js';
import type { Use } from '../../../target.js';
import { isCovered } from '../dom/layers.js';
import { boxOf } from '../dom/layout.js';
import { controlOf, faceOf, fieldsFor } from '../dom/roles.js';
import { queryAll } from '../dom/selector.js';
import { subtree } from '../dom/tree.js';
import { candidatesFor } from './candidates.js';
import { mayHaveName, namesOf } from './names.js';
import { blocksOf, readablePieces } from './text.js';
import { hasWords, tidy, Wanted } from './words.js';

/** The names that show. What was typed into a field is left out, since it may be a secret. */
export function names(use: Use): { name: string; suits: boolean; covered: boolean }[] {
  const takesControls = use === 'click' || use === 'upload';
  const suits = (element: Element) =>
    use !== 'see' && (fieldsFor[use](element) || (takesControls && !!controlOf(element)));
  const about = (element: Element) => ({
    suits: suits(element),
    covered: isCovered(element, boxOf(faceOf(element, use) ?? element)),
  });
  const pieces = readablePieces(document.documentElement).filter(
    ({ element }) => !(element as HTMLElement).isContentEditable,
  );
  const texts = blocksOf(pieces).map(({ element, text }) => ({ name: text, ...about(element) }));
  const others = subtree()
    .filter((element) => mayHaveName(element) && faceOf(element, use))
    .flatMap((element) =>
      namesOf(element)
        .filter(({ kind }) => kind !== 'value')
        .map(({ text }) => ({ name: tidy(text), ...about(element) })),
    );
  return [...texts, ...others].filter(({ name }) => hasWords(name));
}

const unsuited: Record<Use, string | undefined> = {
  click: 'those words are only a part of a longer text',
  type: 'it is not a field or its label. Name a field that has no label by "css"',
  select: 'it is not a list to choose from',
  upload: 'it is not a file field',
  see: undefined,
};

function exists(query: Query): boolean {
  if ('css' in query) return queryAll(query.css).length > 0;
  if (!('text' in query)) return false;
  const wanted = new Wanted(query.text);
  return subtree(document.body).some((element) => {
    const own =
      element.matches('script, style, option') || element.childElementCount > 2 ? [] : [element.textContent ?? ''];
    const others = mayHaveName(element) ? namesOf(element).map(({ text }) => text) : [];
    return [...own, ...others].some((text) => text.length < 300 && wanted.agreement(text) === 'whole');
  });
}

export function excuse(query: Query, use: Use): string | undefined {
  const shown = candidatesFor(query, 'see');
  if (shown.length > 0 && use !== 'click') return unsuited[use];
  if (exists(query)) {
    const isMention =
      'text' in query && shown.some(({ element }) => new Wanted(query.text).fit(element.textContent ?? '') > 0);
    if (!isMention) return 'it is there but hidden';
  }
  return shown.length > 0 ? unsuited[use] : undefined;
}
