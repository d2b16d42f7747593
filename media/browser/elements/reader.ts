import type { Page } from 'playwright-core';
import { ScreencastError } from '../../errors.js';
import type { Box } from '../../geometry.js';
import { intersection, mapBox } from './boxes.js';
import { call } from './call.js';
import { checkSelector } from './find.js';
import { type View, viewsOf } from './views.js';

interface TextMatch {
  from: number;
  to: number;
  id: string;
}

export interface Watch {
  css: string[];
  /** Runs in Node on each block of text in view, so that the page never learns what is looked for. */
  find?: (text: string) => TextMatch[];
}

export interface Sighting {
  /** What `find` gave, or `css:` and the selector. */
  id: string;
  boxes: Box[];
}

const mostCachedCharacters = 4_000_000;

const unreadable = (): ScreencastError =>
  new ScreencastError(
    'script-failed',
    'The page or one of its frames went away while its text was read for redaction. Build again.',
  );

/** Finds where watched text and elements show. Each id is listed once, with all its boxes. */
export class PageReader {
  private readonly watch: Watch;
  private readonly cache = new Map<string, TextMatch[]>();
  private cachedCharacters = 0;
  private checked = false;
  private last: Sighting[] = [];

  constructor(watch: Watch) {
    this.watch = watch;
  }

  async read(page: Page): Promise<Sighting[]> {
    const { css, find } = this.watch;
    if (css.length === 0 && !find) return [];
    if (!this.checked) await Promise.all(css.map((selector) => checkSelector(page, selector)));
    this.checked = true;
    const views = (await viewsOf(page)).filter(({ visible }) => visible);
    const frames = await Promise.all(views.map((view) => this.readFrame(view)));
    // A view transition shows a picture of the page as it was, whose text is no longer in the document.
    const kept = frames.some(({ inTransition }) => inTransition) ? this.last : [];
    const byId = new Map<string, Map<string, Box>>();
    for (const { id, boxes } of [...frames.flatMap(({ sightings }) => sightings), ...kept])
      for (const box of boxes) byId.set(id, (byId.get(id) ?? new Map()).set(JSON.stringify(box), box));
    this.last = [...byId].map(([id, boxes]) => ({ id, boxes: [...boxes.values()] }));
    return this.last;
  }

  private async readFrame(view: View): Promise<{ sightings: Sighting[]; inTransition: boolean }> {
    const { css, find } = this.watch;
    const content = await call(view.frame, 'read', css, find !== undefined);
    if (!content) throw unreadable();
    const spans = content.blocks
      .split('\0')
      .flatMap((text, block) => this.matchesIn(text).map((match) => ({ ...match, block })));
    const places = spans.map(({ block, from, to }) => ({ block, from, to }));
    const located = spans.length > 0 ? await call(view.frame, 'locate', places) : [];
    if (!located) throw unreadable();
    const turned = turnedAround(view);
    const inTop = (boxes: Box[] = []) =>
      boxes.flatMap((box) => turned?.visible ?? intersection(mapBox(view, box), view.visible) ?? []);
    return {
      sightings: [
        ...css.map((selector, index) => ({ id: `css:${selector}`, boxes: inTop(content.boxes[index]) })),
        ...spans.map(({ id }, index) => ({ id, boxes: inTop(located[index]) })),
      ],
      inTransition: content.inTransition,
    };
  }

  private matchesIn(text: string): TextMatch[] {
    let matches = this.cache.get(text);
    if (matches) return matches;
    if (this.cachedCharacters > mostCachedCharacters) {
      this.cache.clear();
      this.cachedCharacters = 0;
    }
    matches = (text && this.watch.find?.(text)) || [];
    this.cache.set(text, matches);
    this.cachedCharacters += text.length;
    return matches;
  }
}

/** The outermost rotated or mirrored frame around a view. All of it is covered for any match in it. */
function turnedAround(view: View): View | undefined {
  if (!view.parent) return undefined;
  return turnedAround(view.parent.view) ?? (view.parent.portal.turned ? view : undefined);
}
