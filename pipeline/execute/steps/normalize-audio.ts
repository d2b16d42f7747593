import { badInput } from '../../../media/errors.js';
import { type FfmpegOptions, runFfmpeg } from '../../../media/ffmpeg/index.js';
import type { AudioPlan, AudioRun } from '../../plan/index.js';
import {
  firstCeiling,
  limitedEncodeCommand,
  loudnessCommand,
  samplesInput,
  sourceOf,
  sourcesAlone,
} from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { feedAudio } from '../feed-audio.js';
import type { Gains } from '../mix-audio.js';
import type { StepHandler } from '../step-runner.js';

interface Measured {
  /** LUFS. */
  loudness: number;
  /** dB, between the samples too. */
  peak: number;
  silent: boolean;
}

/** Has `run` start a loudness command, and reads its log. */
async function measureLoudness(run: (options: Partial<FfmpegOptions>) => Promise<string>): Promise<Measured> {
  const moments: number[] = [];
  const onLog = (line: string): void => {
    const level = Number(/ M: *(-?[\d.]+)/.exec(line)?.[1]);
    if (level > -70) moments.push(level);
  };
  const summary = (await run({ logLevel: 'info', onLog })).split('Summary:').at(-1) ?? '';
  const read = (label: string): number => Number(new RegExp(`${label}: +(-?[\\d.]+)`).exec(summary)?.[1] ?? -70);
  moments.sort((a, b) => a - b);
  // A faint audio that never varies is the room or the microphone, not a quiet speaker.
  const steady = (moments.at(-1) ?? 0) - (moments[Math.floor(moments.length / 5)] ?? 0) < 4;
  return { loudness: read('I'), peak: read('Peak'), silent: read('I') < (steady ? -45 : -62) };
}

type SourceGains = Map<string | undefined, number>;

const measureRuns = (tasks: TaskGroup, plan: AudioPlan, runs: AudioRun[], gains: Gains): Promise<Measured> =>
  measureLoudness((options) =>
    feedAudio(tasks, { ...plan, runs }, loudnessCommand(samplesInput(plan), false), options, gains),
  );

/** The gain that brings what is used of each source to the target, apart from any `volume`. A silent source has none. */
async function measureGains(tasks: TaskGroup, plan: AudioPlan, target: number): Promise<SourceGains> {
  const gains: SourceGains = new Map();
  for (const [source, runs] of sourcesAlone(plan)) {
    const { loudness, silent } = await measureRuns(tasks, plan, runs, ({ gain = 0 }) => -gain);
    if (!silent) gains.set(source, target - loudness);
  }
  return gains;
}

/** The most dB by which speech is raised to make up for quiet music around it. */
const mostForMusic = 3;

/** Long stretches of quiet music pull the loudness down. Making that up on all would crush the speech, so the music rises, at most to its level. */
async function liftMusic(tasks: TaskGroup, plan: AudioPlan, gains: SourceGains): Promise<void> {
  const music = plan.runs.find((run) => run.music);
  const start = music && gains.get(sourceOf(music));
  if (!music || start === undefined) return;
  const room = Math.max(0, -(music.gain ?? 0));
  if (gains.size === 1) return void gains.set(sourceOf(music), start + room);
  const measure = async (runs: AudioRun[]): Promise<number> =>
    (await measureRuns(tasks, plan, runs, (run) => gains.get(sourceOf(run)) ?? 0)).loudness;
  const least = (await measure(plan.runs.filter((run) => !run.music))) - mostForMusic;
  let lift = 0;
  for (let attempt = 0; attempt < 3 && lift < room; attempt += 1) {
    const shortfall = least - (await measure(plan.runs));
    if (shortfall < 0.5) break;
    lift = Math.min(room, lift + shortfall);
    gains.set(sourceOf(music), start + lift);
  }
  if (lift >= 1)
    tasks.session.note(
      `The music plays alone for so long that it is raised by ${Math.round(lift)} dB to reach the loudness.`,
    );
}

/** Encodes the audio at a loudness. The limiter and the codec both change levels, so what came out is measured and corrected. */
async function encodeLevelled(
  tasks: TaskGroup,
  plan: AudioPlan,
  target: number,
  onTime: (seconds: number) => void,
): Promise<void> {
  const { tools, note } = tasks.session;
  const gains = await measureGains(tasks, plan, target);
  await liftMusic(tasks, plan, gains);
  let [correction, ceiling] = [0, firstCeiling];
  for (let attempt = 1; ; attempt += 1) {
    const command = limitedEncodeCommand(plan, ceiling);
    await feedAudio(tasks, plan, command, { onTime }, (run) => (gains.get(sourceOf(run)) ?? -correction) + correction);
    if (gains.size === 0)
      return note('The sound is silent, only faint noise, or too short to measure, so its level is left alone.');
    const check = loudnessCommand({ url: plan.key, options: [] }, true);
    const { loudness, peak } = await measureLoudness(
      async (options) => (await runFfmpeg(tools, check, { ...tasks.ffmpegOptions, ...options })).log,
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

export const normalizeAudio: StepHandler<'normalize-audio'> = async (step, runner, progress) => {
  await encodeLevelled(runner, step.audio, step.loudness, (time) => progress.update(time / step.seconds));
  await runner.storeInCache(step);
};
