import { startApp } from '../../../media/browser/app.js';
import { ClockedBrowser } from '../../../media/browser/clocked-browser.js';
import { findBrowser } from '../../../media/browser/find.js';
import { takeFlags } from '../../../media/browser/flags.js';
import { withBrowser } from '../../../media/browser/launch.js';
import { serveSite } from '../../../media/browser/serve.js';
import type { Drawn } from '../../../media/drawn/video.js';
import { ScreencastError } from '../../../media/errors.js';
import { remove } from '../../../media/files/scratch.js';
import type { BrowserTake, Tour } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { screenshotFile, tourFailed } from './failure.js';
import { Film, videoSize } from './film.js';
import { type TakeNote, TourPlayer } from './play-tour.js';
import { Privacy, type Search } from './privacy.js';
import { Stage } from './stage.js';

export interface TourRun extends Drawn {
  browser: BrowserTake;
  notes: TakeNote[];
}

type App = Awaited<ReturnType<typeof startApp>>;

/** Runs the tour's app or serves its file, for as long as `use` takes. */
async function withSite<T>(
  tour: Tour,
  privacy: Privacy,
  { signal, note }: Session,
  use: (url: string, app?: App) => Promise<T>,
): Promise<T> {
  const { page, start: command, folder } = tour;
  // A missing browser should be known before an app that takes minutes to start.
  if (command) await findBrowser();
  const starting =
    command && startApp({ command, folder, url: 'url' in page ? page.url : undefined, signal, onNote: note });
  const app = await (starting || undefined)?.catch((error: unknown) => {
    if (!(error instanceof ScreencastError && error.code === 'script-failed')) throw error;
    const [cause = '', ...log] = privacy.mask(error.message, true).split('\n');
    throw tourFailed(tour.at, cause, log);
  });
  try {
    if ('url' in page) return await use(page.url, app);
    const site = await serveSite(page.file, folder);
    return await use(site.url + (page.suffix ?? '')).finally(site.close);
  } finally {
    await app?.stop();
  }
}

const isLoopback = (url: string): boolean =>
  /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

/** Plays a tour in a browser, and writes its video to `file`. */
export async function runTour(tour: Tour, file: string, search: Search, session: Session): Promise<TourRun> {
  const { size, scale, dark, locale = 'en-US', date } = tour;
  const privacy = new Privacy(tour, search);
  const { width, height } = videoSize(tour);
  const progress = session.meter.task(400 * (tour.steps.length + 1) * width * height);
  const run = await withSite(tour, privacy, session, (url, app) =>
    withBrowser({ args: takeFlags, signal: session.signal }, async (browser) => {
      const context = await browser.newContext({
        ...{ viewport: size, deviceScaleFactor: scale, colorScheme: dark ? 'dark' : 'light', locale },
        // A "Copy" button should work, and a development server's certificate is its own.
        permissions: ['clipboard-read', 'clipboard-write'],
        ignoreHTTPSErrors: isLoopback(url),
      });
      const clocked = await ClockedBrowser.open(context, size, scale, date ? Date.parse(date) : Date.now());
      const stage = new Stage(clocked, tour, privacy);
      const player = new TourPlayer(stage, context, session);
      app?.exited.then((status) => {
        if (status !== 0) player.stop(`The app ended with status ${status}. Its last output:\n${app.log()}`);
      });
      const film = new Film(tour, file, session);
      try {
        await player.playAll(url, film, progress.update);
      } catch (error) {
        await film.discard();
        throw error;
      }
      return { ...(await film.finish()), browser: stage.log.result(), notes: player.notes };
    }),
  );
  progress.update(1);
  await remove(screenshotFile(tour));
  return run;
}
