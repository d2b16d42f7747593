import { lineage, shadowRoots } from './tree.js';

export function isSelector(css: string): boolean {
  try {
    document.createDocumentFragment().querySelector(css);
    return true;
  } catch {
    return false;
  }
}

/** The selector with its escapes, strings and brackets blanked, so that only its own commas and spaces are left. */
function outline(css: string): string {
  const blank = (text: string) => '_'.repeat(text.length);
  let rest = css.replace(/\\[\da-f]{1,6} ?|\\.|"(\\.|[^"])*"|'(\\.|[^'])*'/gi, blank);
  for (let before = ''; before !== rest; ) {
    before = rest;
    rest = rest.replace(/[([][^()[\]]*[)\]]/g, blank);
  }
  return rest;
}

/** Like `querySelectorAll`, in every shadow root too. A space in the selector may lead into a root. */
export function queryAll(css: string): Element[] {
  if (!isSelector(css)) return [];
  const roots = shadowRoots();
  const query = (selector: string): Element[] => {
    const found = [document, ...roots].flatMap((root) => [...root.querySelectorAll(selector)]);
    if (roots.length === 0) return found;
    for (const { index } of outline(selector).matchAll(/(?<=[^\s>+~])\s+(?=[^\s>+~])/g)) {
      const outer = new Set(query(selector.slice(0, index)));
      for (const root of roots.filter(({ host }) => lineage(host).some((element) => outer.has(element))))
        found.push(...root.querySelectorAll(selector.slice(index)));
    }
    return found;
  };
  const parts = [...outline(css).matchAll(/[^,]+/g)].map((part) => css.slice(part.index, part.index + part[0].length));
  return [...new Set(parts.flatMap(query))];
}
