import { findSearches, isTightened, withIdle } from '../edits/index.js';
import type { Clip, Job } from '../model/index.js';
import { type Session, TaskGroup } from '../runtime/index.js';
import { measureMix } from './audio/measure-mix.js';
import { measureSpeech } from './audio/measure-speech.js';
import { idleRanges } from './tighten/idle.js';
import { measureLevels, measureMotion } from './tighten/measure.js';
import { noiseAndPeak } from './tighten/silence.js';

/** Measures what searches, mixing, tightening and noise reduction need to know, and gives the clips with it. */
export async function analyseClips(
  clips: readonly Clip[],
  { audio, outputs, title }: Pick<Job, 'audio' | 'outputs' | 'title'>,
  session: Session,
): Promise<Clip[]> {
  const tasks = new TaskGroup(session);
  const analysed: Clip[] = [];
  const analyse = async (opened: Clip): Promise<Clip> => {
    const webcamAudio = opened.webcamAudio && (await analyse(opened.webcamAudio));
    const mixed = { ...opened, webcamAudio, mix: await measureMix(tasks, opened, outputs) };
    const clip = audio?.music ? { ...mixed, speech: await measureSpeech(tasks, mixed) } : mixed;
    const { spec, source } = clip;
    const tightened = isTightened(spec);
    if (!tightened && !audio?.denoise) return clip;
    const [levels, motion] = await Promise.all([
      tasks.track(measureLevels(tasks, clip)),
      tightened ? tasks.track(measureMotion(tasks, source)) : undefined,
    ]);
    const idle = motion && idleRanges(clip, motion, levels, webcamAudio && (await measureLevels(tasks, webcamAudio)));
    if (idle?.length === 0)
      session.note(`${source.name} has no stretch that is both silent and still, so nothing is shortened.`);
    const noiseFloor = audio?.denoise ? noiseAndPeak(levels) : undefined;
    // A steady level with nothing above it may be music, so it is taken for noise only where it is faint.
    return { ...withIdle(clip, idle ?? []), noiseFloor: noiseFloor && Math.min(noiseFloor.noise, -35) };
  };
  // One at a time, so that clips of one source find its measurements in the cache.
  const all = async (): Promise<void> => {
    for (const clip of clips) {
      const measured = await analyse(clip);
      // The scan's code loads only for a clip that asks for it.
      const scanner =
        findSearches(clip.spec).length > 0 && outputs.length > 0 ? await import('./scan/scan-clip.js') : undefined;
      analysed.push(scanner ? await scanner.withMatchesCovered(tasks, measured, title) : measured);
    }
  };
  tasks.track(all());
  await tasks.settle();
  return analysed;
}
