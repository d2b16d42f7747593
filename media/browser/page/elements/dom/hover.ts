// Controls that a style hides until the pointer is over their row.
import { isShown } from './layout.js';
import { lineage, perLook } from './tree.js';

const hover = /(?<!\\):hover\b/g;

function revealingSelectors(rules: CSSRuleList, outer?: string): string[] {
  return [...rules].flatMap((rule) => {
    const { selectorText, style, cssRules } = rule as Partial<CSSStyleRule>;
    const selector = (outer ? selectorText?.replace(/(?<!\\)&/g, `:is(${outer})`) : selectorText) ?? outer;
    const reveals =
      style && (!/^(none)?$/.test(style.display) || style.visibility === 'visible' || Number(style.opacity) > 0);
    const own = reveals && selector?.match(hover) ? [selector.replace(hover, ':is(*)')] : [];
    return [...own, ...(cssRules ? revealingSelectors(cssRules, selector) : [])];
  });
}

/** Selects what some `:hover` rule would show. */
const revealedIn = perLook((root: Document | ShadowRoot) => {
  const selectors = [...root.styleSheets, ...root.adoptedStyleSheets].flatMap((sheet) => {
    try {
      return revealingSelectors(sheet.cssRules);
    } catch {
      // A sheet from another origin cannot be read.
      return [];
    }
  });
  return `:is(${selectors.join()})`;
});

/** Where the pointer must go for a hidden element to show. Undefined once it is there, so that it is never clicked. */
export function hoverHost(element: Element): Element | undefined {
  const line = lineage(element);
  const depth = line.findIndex(isShown);
  const host = line[depth];
  if (!host || host.matches(':hover, body, html')) return undefined;
  const isRevealed = (at: Element) => at.matches(revealedIn(at.getRootNode() as Document | ShadowRoot));
  return line.slice(0, depth).some(isRevealed) ? host : undefined;
}
