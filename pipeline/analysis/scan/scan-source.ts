import type { Scan } from '../../edits/index.js';
import { mergeRanges, type Source } from '../../model/index.js';
import type { Task, TaskGroup } from '../../runtime/index.js';
import type { Template } from './follow/template.js';
import { boxesOf, Templates } from './follow/templates.js';
import { Tracker } from './follow/tracker.js';
import { isKnown } from './page-text.js';
import { watchScreen } from './screen/watch.js';
import { groupSightings } from './sightings.js';
import { Matcher } from './text/match.js';
import { Reader, withEngines } from './text/reader.js';

function readScreens(
  tasks: TaskGroup,
  source: Source,
  texts: readonly string[],
  progress: Task,
): Promise<{ templates: Template[]; skipped: Scan['skipped'] }> {
  return withEngines(tasks.session.machine.cores, async (engines) => {
    const [matcher, templates] = [new Matcher(texts), new Templates()];
    const { times, end } = source.facts.video;
    const reader = new Reader(engines, (rows, shown) => {
      for (const match of matcher.matchesOn(rows))
        if (!isKnown(source, texts[match.label.text ?? -1], boxesOf(match), times[shown] ?? end)) templates.add(match);
    });
    await watchScreen(tasks, source, progress, (snapshot) => reader.advance(snapshot, times[snapshot.index] ?? end));
    await reader.finish();
    return { templates: templates.all, skipped: mergeRanges(reader.skipped.map((from) => ({ from, to: from + 1 }))) };
  });
}

/** One pass reads the text and keeps the look of each match. If there is any, a second finds that look in every frame. */
export async function scanSource(tasks: TaskGroup, source: Source, texts: readonly string[]): Promise<Scan> {
  const { video, duration } = source.facts;
  const cost = video.times.length * video.width * video.height;
  const [reading, following] = [20, 8].map((weight) => tasks.session.meter.task(weight * cost)) as [Task, Task];
  const { templates, skipped } = await readScreens(tasks, source, texts, reading);
  if (templates.length === 0) {
    following.drop();
    return { sightings: [], skipped };
  }
  const tracker = new Tracker(templates);
  const times = await watchScreen(tasks, source, following, (snapshot) => tracker.advance(snapshot));
  const timeOf = (frame: number): number => (frame === 0 ? 0 : (times[frame] ?? duration));
  return { sightings: groupSightings(tracker.finish(times.length), timeOf, video), skipped };
}
