import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { quote } from '../../../fields/index.js';
import { encodeShot } from '../../../media/browser/compositor.js';
import { nearestTexts } from '../../../media/browser/elements/index.js';
import { ScreencastError } from '../../../media/errors.js';
import { displayPath } from '../../../media/files/index.js';
import type { Tour, TourStep } from '../../model/index.js';
import { Camera } from './camera.js';
import { StepFailure } from './cue.js';
import { videoSize } from './film.js';
import type { Stage } from './stage.js';

export const screenshotFile = ({ folder }: Tour): string => path.join(folder, 'screencast-failure.png');

/** A page that has stopped tells nothing more. */
const inTime = <T>(work: Promise<T>): Promise<T | undefined> =>
  Promise.race([work.catch(() => undefined), setTimeout(15_000, undefined, { ref: false })]);

/** A CI job's files are often public, so all that is secret or redacted is covered. */
async function saveScreenshot({ browser, tour, privacy }: Stage): Promise<string> {
  const { png, sighted } = await new Camera(browser, tour, privacy, true).take(
    async () => (await browser.advance(0)).changed,
  );
  await writeFile(
    screenshotFile(tour),
    await encodeShot({ png, covers: [...sighted.values()].flat() }, videoSize(tour)),
  );
  return displayPath(screenshotFile(tour));
}

/** The nearest texts, without those of the elements that the clip redacts. */
async function nearestShown(
  { page, tour }: Stage,
  { text, use }: NonNullable<StepFailure['sought']>,
  mask: (text: string) => string,
): Promise<string[]> {
  const asked = page
    .frames()
    .flatMap((frame) =>
      frame.url() ? tour.watched.css.map((css) => frame.locator(`css=${css}`).allTextContents()) : [],
    );
  const squeezed = (words: string): string => words.replace(/\s+/g, '').toLowerCase();
  const hidden = (await Promise.all(asked)).flat().map(squeezed).filter(Boolean);
  const isHidden = (name: string): boolean =>
    hidden.some((each) => each.includes(squeezed(name)) || squeezed(name).includes(each));
  return (await nearestTexts(page, text, use, (name) => (isHidden(name) ? '' : mask(name)))).filter(Boolean);
}

export const tourFailed = (
  { file, line, place }: TourStep['at'],
  cause: string,
  details: string[] = [],
): ScreencastError => {
  const message = `${place}: ${cause}`;
  return new ScreencastError('script-failed', [message, ...details].join('\n'), {
    problems: [{ file, line, message }],
  });
};

/** The error of a step, with what the page shows instead. `troubles` are the page's own errors. */
export async function stepFailed(
  stage: Stage,
  at: TourStep['at'],
  error: Error,
  troubles: readonly string[],
): Promise<ScreencastError> {
  const { privacy } = stage;
  const sought = error instanceof StepFailure ? error.sought : undefined;
  const mask = (text: string): string => privacy.mask(text, true);
  const nearest = sought && (await inTime(nearestShown(stage, sought, mask)));
  const screenshot = /^https?:/.test(stage.page.url()) ? await inTime(saveScreenshot(stage)) : undefined;
  const details = [
    ...(nearest?.length ? [`  Nearest on the page: ${nearest.map((text) => quote(text)).join(', ')}`] : []),
    ...troubles.slice(-3).map((trouble) => `  ${mask(trouble).slice(0, 300)}`),
    ...(screenshot ? [`  Screenshot: ${screenshot}`] : []),
  ];
  const cause = error instanceof StepFailure ? error.message : (error.message.split('\n')[0] as string);
  return tourFailed(at, mask(cause), details);
}
