import type { ClockedBrowser } from '../../../media/browser/clocked-browser.js';
import type { Shot } from '../../../media/browser/compositor.js';
import { PageReader } from '../../../media/browser/elements/index.js';
import { grown, type Tour } from '../../model/index.js';
import { inVideo } from './film.js';
import { type Privacy, sightOf } from './privacy.js';
import type { Sighted } from './take-log.js';

export interface Picture extends Omit<Shot, 'scroll'> {
  sighted: Sighted;
  /** The page changed by itself while the picture was taken. */
  outdated: boolean;
}

/** Lets the page finish what drawing it has set off, and gives whether that changed it. */
type Settle = (alongside?: boolean) => Promise<boolean>;

/** A screenshot fails while one document gives way to another. */
const attempts = 5;

/** Takes screenshots, each with the places of what is watched for. A variable's value is covered at once. */
export class Camera {
  private readonly reader?: PageReader;

  /** With `secrets`, they are looked for even if the clip does not redact them. */
  constructor(
    private readonly browser: ClockedBrowser,
    private readonly tour: Tour,
    privacy: Privacy,
    secrets?: true,
  ) {
    const { css } = tour.watched;
    const find = privacy.readsText || secrets ? (text: string) => privacy.find(text, secrets) : undefined;
    if (find || css.length > 0) this.reader = new PageReader({ css, find });
    browser.cutsTransitions = this.reader !== undefined;
  }

  async take(settle: Settle, left = attempts): Promise<Picture> {
    try {
      const picture = await this.attempt(settle);
      return picture.outdated ? await this.attempt(settle) : picture;
    } catch (error) {
      if (left === 1) throw error;
      await settle();
      return this.take(settle, left - 1);
    }
  }

  private async attempt(settle: Settle): Promise<Picture> {
    const { browser, reader, tour } = this;
    const found = (await reader?.read(browser.page)) ?? [];
    // Asking meanwhile saves time, but might miss what a frame does, or what a socket brings at the last moment.
    const [png, outdated] =
      reader || browser.page.frames().length > 1
        ? [await browser.screenshot(), await settle()]
        : await Promise.all([browser.screenshot(), settle(true)]);
    // What came between the reading and the screenshot may be a secret.
    if (outdated && reader) found.push(...(await reader.read(browser.page)));
    const sighted: Sighted = new Map();
    for (const { id, boxes } of found)
      sighted.set(id, [...(sighted.get(id) ?? []), ...boxes.flatMap((box) => inVideo(grown(box, 1), tour))]);
    const covers = [...sighted].flatMap(([id, boxes]) => (sightOf(id).env ? boxes : []));
    return { png, covers, sighted, outdated };
  }
}
