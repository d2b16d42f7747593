import { ScreencastError } from '../../media/errors.js';
import { readCache, writeCache } from '../../media/files/cache.js';
import { hashOf } from '../../media/files/hash.js';
import { displayPath } from '../../media/files/paths.js';
import { perSecond } from '../../media/probe/rate.js';
import type { Preset } from '../../presets/preset.js';
import { secondsAt } from '../model/timeline/timeline.js';
import { sizeLadder } from '../plan/packaging/size-ladder.js';
import type { OutputPlan } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { bytesOf } from './finish.js';
import { startOutputs } from './outputs.js';

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1000) / 1000} MB`;

/** Finds by trial the best form of an output that is no larger than `cap` bytes. Its parts are then in the workspace. */
export async function fitUnderCap(
  tasks: TaskGroup,
  preset: Preset,
  cap: number,
  plan: (preset: Preset) => OutputPlan,
): Promise<OutputPlan> {
  const full = plan(preset);
  const { rate, frames } = full.timeline;
  const ladder = sizeLadder(preset, perSecond(rate), (8 * cap) / secondsAt(frames, rate));
  const sizeAt = async (step: number): Promise<number> => {
    const trial = plan(ladder[step] ?? preset);
    const file = tasks.pathOf(`${trial.key}.trial`);
    await tasks.file(
      file,
      async () => void (await Promise.all(await startOutputs(tasks, [{ ...trial, file }], false))),
    );
    return bytesOf({ ...trial, file });
  };
  const search = async (): Promise<number> => {
    if ((await sizeAt(0)) <= cap) return 0;
    let [over, under] = [0, ladder.length - 1];
    const smallest = await sizeAt(under);
    if (smallest > cap) {
      throw new ScreencastError(
        'too-large',
        `${displayPath(full.file)} cannot be made as small as ${megabytes(cap)}. The smallest that it can reach is ` +
          `${megabytes(smallest)}. Allow that much, cut it shorter, or use a preset with a smaller picture.`,
      );
    }
    while (under - over > 1) {
      const middle = (over + under) >> 1;
      if ((await sizeAt(middle)) <= cap) under = middle;
      else over = middle;
    }
    return under;
  };
  const key = hashOf(['size cap', full.key, ladder, cap]);
  const step = (await readCache<number>(key)) ?? (await search());
  await writeCache(key, step);

  const chosen = ladder[step] ?? preset;
  const fitted = plan(chosen);
  const givenUp = [
    perSecond(fitted.timeline.rate) < perSecond(rate) && `${Number(perSecond(fitted.timeline.rate).toFixed(2))} fps`,
    (chosen.video.quality !== preset.video.quality || chosen.video.bitrate !== preset.video.bitrate) &&
      'a softer picture',
    fitted.audio?.key !== full.audio?.key && chosen.audio !== preset.audio && 'a lower sound bitrate',
  ].filter(Boolean);
  if (givenUp.length > 0)
    tasks.resources.note(`To fit in ${megabytes(cap)}, ${displayPath(full.file)} has ${givenUp.join(' and ')}.`);
  return { ...fitted, expect: { ...fitted.expect, maxBytes: cap } };
}
