import { badInput } from '../../media/errors.js';
import type { Command, Endpoint } from '../../media/ffmpeg/arguments.js';
import { type FfmpegOptions, runFfmpeg } from '../../media/ffmpeg/run.js';
import { limiterFilters } from '../plan/audio/filters.js';
import { audioCommand, samplesInput } from '../plan/commands.js';
import type { AudioPlan } from '../plan/plan.js';
import type { TaskGroup } from '../runtime/task-group.js';
import { feedAudio, type Gains } from './feed-audio.js';

interface Measured {
  /** LUFS. */
  loudness: number;
  /** dB, between the samples too. */
  peak: number;
  silent: boolean;
}

/** Has `run` play some sound into an EBU R128 meter. */
async function metered(
  input: Endpoint,
  truePeak: boolean,
  run: (command: Command, options: Partial<FfmpegOptions>) => Promise<string>,
): Promise<Measured> {
  const moments: number[] = [];
  const onLog = (line: string): void => {
    const level = Number(/ M: *(-?[\d.]+)/.exec(line)?.[1]);
    if (level > -70) moments.push(level);
  };
  const command = {
    inputs: [input],
    graph: `[0:a]ebur128=framelog=info${truePeak ? ':peak=true' : ''}[out]`,
    outputs: [{ url: '-', options: ['-map', '[out]', '-f', 'null'] }],
  };
  const summary = (await run(command, { logLevel: 'info', onLog })).split('Summary:').at(-1) ?? '';
  const read = (label: string): number => Number(new RegExp(`${label}: +(-?[\\d.]+)`).exec(summary)?.[1] ?? -70);
  moments.sort((a, b) => a - b);
  // A faint sound that never varies is the room or the microphone, not a quiet speaker.
  const steady = (moments.at(-1) ?? 0) - (moments[Math.floor(moments.length / 5)] ?? 0) < 4;
  return { loudness: read('I'), peak: read('Peak'), silent: read('I') < (steady ? -45 : -62) };
}

/** The gain that brings what is used of each source to the target. A silent source has none. */
async function gainsOf(tasks: TaskGroup, plan: AudioPlan, target: number): Promise<Map<string | undefined, number>> {
  const gains = new Map<string | undefined, number>();
  for (const identity of new Set(plan.runs.flatMap(({ read }) => read?.identity ?? []))) {
    const alone: Gains = (each) => (each === identity ? 0 : null);
    const { loudness, silent } = await metered(samplesInput(plan), false, (command, options) =>
      feedAudio(tasks, plan, command, options, alone),
    );
    if (!silent) gains.set(identity, target - loudness);
  }
  return gains;
}

/** Encodes the sound at a loudness. The limiter and the codec both change levels, so what came out is measured and corrected. */
export async function encodeLevelled(
  tasks: TaskGroup,
  plan: AudioPlan,
  target: number,
  onTime: (seconds: number) => void,
): Promise<void> {
  const { tools, note } = tasks.resources;
  const gains = await gainsOf(tasks, plan, target);
  let [correction, ceiling] = [0, -2];
  for (let attempt = 1; ; attempt += 1) {
    const command = audioCommand({ ...plan, filters: [...limiterFilters(ceiling, plan.sampleRate), ...plan.filters] });
    await feedAudio(tasks, plan, command, { onTime }, (identity) => (gains.get(identity) ?? -correction) + correction);
    if (gains.size === 0)
      return note('The sound is silent, only faint noise, or too short to measure, so its level is left alone.');
    const { loudness, peak } = await metered(
      { url: plan.key, options: [] },
      true,
      async (each, options) => (await runFfmpeg(tools, each, { ...tasks.ffmpegOptions, ...options })).log,
    );
    if (Math.abs(loudness - target) <= (attempt < 3 ? 0.5 : 0.9) && peak <= -1.1) return;
    if (attempt === 6) {
      throw badInput(
        `audio.loudness is ${target}, but the sound reaches only ${loudness} LUFS with its peaks at ${peak} dB. Use a lower loudness, such as -16 or -23.`,
      );
    }
    // Once the limiter is at work, a dB of gain gives less than a dB of loudness.
    correction += (target - loudness) * (attempt > 1 && loudness < target ? 1.6 : 1);
    if (peak > -1.1) ceiling = Math.max(-12, ceiling - peak - 1.5);
  }
}
