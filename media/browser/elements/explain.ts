// What to tell a user whose target was not found.
import { distance } from 'fastest-levenshtein';
import type { Page } from 'playwright-core';
import type { Target, Use } from '../target.js';
import { call } from './call.js';
import { matchesOf, queryOf } from './find.js';
import { shortened } from './shortened.js';
import { reachableViews } from './views.js';

const longestName = 60;

/** From 0 to 1: how like the wanted words a name is, as a whole or in its closest stretch of words. */
function likeness(wanted: string, name: string): number {
  const alike = (a: string, b: string) => 1 - distance(a, b) / Math.max(a.length, b.length, 1);
  const closestPart = (short: string, long: string) => {
    const [count, words] = [short.split(' ').length, long.split(' ')];
    return Math.max(...words.map((_, index) => alike(short, words.slice(index, index + count).join(' '))));
  };
  return (
    (alike(wanted, name) + 2 * (wanted.length < name.length ? closestPart(wanted, name) : closestPart(name, wanted))) /
    3
  );
}

/** Up to five visible names, the most like `wanted` first. Those that suit the use, and that no dialog covers, have a head start. */
export async function nearestTexts(
  page: Page,
  wanted: string,
  use: Use,
  mask: (text: string) => string = String,
): Promise<string[]> {
  const names = await Promise.all((await reachableViews(page)).map(({ frame }) => call(frame, 'names', use)));
  const ranked = names
    .flatMap((list) => list ?? [])
    .map(({ name, suits, covered }) => ({
      name,
      score: likeness(wanted.toLowerCase(), name.slice(0, 300).toLowerCase()) + (suits ? 0.5 : 0) - (covered ? 0.5 : 0),
      suits,
    }))
    .sort((a, b) => b.score - a.score);
  const best = [...new Set(ranked.map(({ name }) => name))].slice(0, 5);
  const suiting = new Set(ranked.filter(({ suits }) => suits).map(({ name }) => name));
  return best
    .sort((a, b) => Number(suiting.has(b)) - Number(suiting.has(a)))
    .map((name) => shortened(mask(name), longestName));
}

/** A clause that says why a target has no match, where there is more to say than that it is absent. */
export async function whyNot(page: Page, target: Target, use: Use): Promise<string | undefined> {
  const views = await reachableViews(page);
  const { counted, best } = await matchesOf(page, views, target, use);
  if (best.length > 0) return undefined;
  if (counted.length > 0)
    return counted.length === 1 ? 'there is only 1 match' : `there are only ${counted.length} matches`;
  if (target.near) {
    const anchor = JSON.stringify('css' in target.near ? target.near.css : target.near.text);
    if ((await matchesOf(page, views, target.near, 'see')).best.length === 0)
      return `${anchor}, which it should be near, is not there`;
    if ((await matchesOf(page, views, { ...target, near: undefined }, use)).counted.length > 0)
      return `it is there, but not near ${anchor}`;
  }
  const excuses = await Promise.all(views.map(({ frame }) => call(frame, 'excuse', queryOf(target), use)));
  return excuses.find(Boolean);
}
