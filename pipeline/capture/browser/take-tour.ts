import { writeDrawnVideo } from '../../../media/drawn/video.js';
import { displayPath } from '../../../media/files/index.js';
import { hashData } from '../../../media/hash.js';
import { factsVersion, type Source, sourceLabel, type Tour, type TourStep } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { chooseTake } from '../choose-take.js';
import { videoSize } from './film.js';
import type { Search } from './privacy.js';
import type { TourRun } from './run-tour.js';
import { TakeLog } from './take-log.js';

/** Raise it when the same tour would give other frames. */
const takeVersion = 2;

/** `watched` is a hash of what was looked for, since a text may be a secret. */
type Take = TourRun & { watched: string };

/** All of the script that decides what a take shows. It has the names of variables, and never their values. */
function takeKey({ at: _, depends: __, watched: ___, setup, steps, ...rest }: Tour): string {
  const unplaced = (list: TourStep[]): unknown[] => list.map((step) => ({ ...step, at: undefined }));
  return hashData(['tour', takeVersion, factsVersion, rest, unplaced(setup), unplaced(steps)]);
}

/** The files that a tour names count as much as those in its `depends`. */
function dependsOf({ depends, page, setup, steps }: Tour): string[] | undefined {
  const named = [...setup, ...steps].flatMap((step) =>
    step.kind === 'upload' ? step.files : step.kind === 'script' ? step.file : [],
  );
  return depends && [...depends, ...named, ...('file' in page ? [page.file] : [])];
}

async function blankTake(tour: Tour, file: string, { tools, signal }: Session): Promise<TourRun> {
  const [size, { fps, steps }] = [videoSize(tour), tour];
  const seconds = steps.reduce((sum, step) => sum + (step.kind === 'wait' ? step.seconds : 2), 2);
  const video = { ...size, pixels: new Uint32Array(size.width * size.height), fps, changes: [] };
  const drawn = await writeDrawnVideo({ ...video, frames: () => Math.round(seconds * fps) }, file, {
    ffprobe: tools.ffprobe.path,
    signal,
  });
  return { ...drawn, browser: new TakeLog(tour).result(), notes: [] };
}

/** A tour's take as a source. */
export async function takeTour(tour: Tour, search: Search, session: Session): Promise<Source> {
  const name = sourceLabel({ source: { kind: 'browser', ...tour } });
  const label = 'file' in tour.page ? displayPath(name) : name;
  const watched = hashData(tour.watched);
  const { take, file, standIn } = await chooseTake<Take>(
    {
      ...{ name: label, key: takeKey(tour), depends: dependsOf(tour) },
      serves: (last) => last.watched === watched,
      run: async (video) => ({
        ...(await (await import('./run-tour.js')).runTour(tour, video, search, session)),
        watched,
      }),
      blank: async (video) => ({ ...(await blankTake(tour, video, session)), watched }),
    },
    session,
  );
  const { facts, sections, browser, notes } = take;
  for (const { step = -1, text } of notes) session.note(`${(tour.steps[step] ?? tour).at.place}: ${text}`);
  // What a scan finds is cached by identity, and goes by the findings too.
  const identity = hashData([sections, facts.duration, browser.findings]);
  return { file, name: label, identity, facts, sections, browser, standIn };
}
