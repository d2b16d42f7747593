import type { Page } from 'playwright-core';
import { badInput } from '../../errors.js';
import type { Target, Use } from '../target.js';
import { gapBetween, intersection, mapBox } from './boxes.js';
import { call, handleOf } from './call.js';
import { type Found, foundIn } from './found.js';
import type { Match, Query } from './protocol.js';
import { portalsOf, reachableViews, type View } from './views.js';

/** A match whose path and box are those in the top page. */
interface PageMatch extends Match {
  view: View;
}

export async function checkSelector(page: Page, css: string): Promise<void> {
  if ((await call(page.mainFrame(), 'isSelector', css)) === false)
    throw badInput(`${JSON.stringify(css)} is not a CSS selector. Write it as document.querySelector takes it.`);
}

export const queryOf = (target: Target): Query => ('css' in target ? { css: target.css } : { text: target.text });

function compareLists(a: number[], b: number[]): number {
  const at = a.findIndex((value, index) => value !== b[index]);
  return at < 0 ? a.length - b.length : (a[at] ?? 0) - (b[at] ?? -1);
}

function highest<T>(items: T[], rank: (item: T) => (number | boolean)[]): T[] {
  const ranks = items.map((item) => rank(item).map(Number));
  const top = ranks.toSorted(compareLists).at(-1) ?? [];
  return items.filter((_, index) => compareLists(ranks[index] ?? [], top) === 0);
}

/** How many levels above the anchor the two first share an element. */
function levelsApart(match: PageMatch, anchor: PageMatch): number {
  const fork = anchor.path.findIndex((step, index) => step !== match.path[index]);
  return fork < 0 ? 0 : anchor.path.length - fork;
}

/** A step down counts for more than a step aside, since things that belong together share a row. */
function pixelsApart(match: PageMatch, anchor: PageMatch): number {
  if (!match.box || !anchor.box) return 1e6;
  const { x, y } = gapBetween(match.box, anchor.box);
  return Math.round(Math.max(x, 0) + (y < 0 ? 0 : 1000 + 4 * y));
}

const nearness = (match: PageMatch, anchors: PageMatch[], measure: typeof levelsApart): number =>
  anchors.length > 0 ? -Math.min(...anchors.map((anchor) => measure(match, anchor))) : 0;

/** The matches that `nth` counts, in the page's order. */
async function search(views: View[], query: Query, use: Use, anchors: PageMatch[] = []): Promise<PageMatch[]> {
  const inEach = views.map(async (view) => {
    const ids = anchors.filter((anchor) => anchor.view === view).map(({ id }) => id);
    const portals = portalsOf(view);
    return ((await call(view.frame, 'search', query, use, ids)) ?? []).map((match) => {
      const box = match.box && mapBox(view, match.box);
      return {
        ...match,
        view,
        box,
        path: [...portals.flatMap(({ path }) => path), ...match.path],
        inView: match.inView && intersection(box, view.visible) !== undefined,
        covered: match.covered || portals.some(({ covered }) => covered),
        raised: match.raised || portals.some(({ raised }) => raised),
      };
    });
  });
  return highest((await Promise.all(inEach)).flat(), (match) => [
    // Plain words in a dialog beat a control under it, but those elsewhere do not.
    !match.inert || match.raised,
    !match.covered,
    !match.inert,
    nearness(match, anchors, levelsApart),
    // To be seen, whole words on the page are a better match than a mention in a dialog.
    use === 'see' ? match.grade : 0,
    match.raised,
    match.grade,
  ]).sort((a, b) => compareLists(a.path, b.path));
}

/** `counted` are the matches that `nth` picks from, and `best` those that the target may mean. */
export async function matchesOf(
  page: Page,
  views: View[],
  target: Target,
  use: Use,
): Promise<{ counted: PageMatch[]; best: PageMatch[] }> {
  const anchors = target.near ? (await matchesOf(page, views, target.near, 'see')).best : [];
  const counted = target.near && anchors.length === 0 ? [] : await search(views, queryOf(target), use, anchors);
  if (counted.length === 0 && 'css' in target) await checkSelector(page, target.css);
  const best = target.nth
    ? counted.slice(target.nth - 1, target.nth)
    : highest(counted, (match) => [nearness(match, anchors, pixelsApart), match.fit]);
  return { counted, best };
}

async function choose(matches: PageMatch[], use: Use): Promise<Found | undefined> {
  const match = matches.find(({ inView }) => inView) ?? matches[0];
  const handle = match && (await handleOf(match.view.frame, match.id));
  if (!match || !handle) return undefined;
  return {
    ...foundIn(match.view.frame, handle, { use, words: match.words }),
    rivals: matches.length - 1,
    ...(match.inert && use === 'click' && { inert: true }),
  };
}

/** Looks once, in every frame. Of matches that are equally good, it takes the first that is in view. */
export const findTarget = async (page: Page, target: Target, use: Use): Promise<Found | undefined> =>
  choose((await matchesOf(page, await reachableViews(page), target, use)).best, use);

/** The list that has this option. */
export const findSelect = async (page: Page, option: string): Promise<Found | undefined> =>
  choose(await search(await reachableViews(page), { option }, 'select'), 'select');

/** The page's file field, which may be hidden. */
export const findFileField = async (page: Page): Promise<Found | undefined> =>
  choose(await search(await reachableViews(page), { files: true }, 'upload'), 'upload');
