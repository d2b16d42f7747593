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
  }

  async take(left = attempts): Promise<Picture> {
    try {
      return await this.attempt();
    } catch (error) {
      if (left === 1) throw error;
      await this.browser.advance(0);
      return this.take(left - 1);
    }
  }

  private async attempt(): Promise<Picture> {
    const { browser, reader, tour } = this;
    const found = (await reader?.read(browser.page)) ?? [];
    const png = await browser.screenshot();
    // A socket may have brought something between the reading and the screenshot.
    const outdated = reader !== undefined && (await browser.advance(0)).changed;
    if (outdated) found.push(...(await reader.read(browser.page)));
    const sighted: Sighted = new Map();
    for (const { id, boxes } of found)
      sighted.set(id, [...(sighted.get(id) ?? []), ...boxes.flatMap((box) => inVideo(grown(box, 1), tour))]);
    const covers = [...sighted].flatMap(([id, boxes]) => (sightOf(id).env ? boxes : []));
    return { png, covers, sighted, outdated };
  }
}
