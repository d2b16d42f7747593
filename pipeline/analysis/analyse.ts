import { type Problem, problemsError } from '../../media/errors.js';
import { anchoredEdits, findSearches, isTightened, searchedTexts, withIdle } from '../edits/index.js';
import type { Clip, Job } from '../model/index.js';
import { type Session, TaskGroup } from '../runtime/index.js';
import { measureMix } from './audio/measure-mix.js';
import { measureSpeech } from './audio/measure-speech.js';
import { idleRanges } from './tighten/idle.js';
import { measureLevels, measureMotion } from './tighten/measure.js';
import { noiseAndPeak } from './tighten/silence.js';
import { withAutoZooms } from './zoom/auto-zoom.js';

/** Measures what searches, words on screen, zooms, mixing, tightening and noise reduction need to know, and gives the clips with it. */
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
  const problems: Problem[] = [];
  // Words are looked for in all that the user kept, so that the result does not depend on tightening.
  const withAnchors = async (clip: Clip, { ranges }: Clip): Promise<Clip> => {
    if (outputs.length === 0 || anchoredEdits(clip.spec).length === 0) return clip;
    const { placeAnchors } = await import('./scan/anchors/place-anchors.js');
    const placed = await placeAnchors(tasks, { ...clip, ranges }, [
      ...new Set(clips.flatMap(({ spec }) => searchedTexts(spec))),
    ]);
    problems.push(...placed.problems);
    return { ...clip, spec: { ...clip.spec, edits: placed.edits } };
  };
  // One at a time, so that clips of one source find its measurements in the cache.
  const all = async (): Promise<void> => {
    for (const clip of clips) {
      // Tightening leaves zooms their time, so they are chosen first.
      const needsZooms = outputs.length > 0 || isTightened(clip.spec);
      const measured = await analyse(needsZooms ? await withAutoZooms(tasks, clip) : clip);
      // The scan's code loads only for a clip that asks for it.
      const scanner =
        findSearches(clip.spec).length > 0 && outputs.length > 0 ? await import('./scan/scan-clip.js') : undefined;
      const covered = scanner ? await scanner.withMatchesCovered(tasks, measured, title) : measured;
      analysed.push(await withAnchors(covered, clip));
    }
  };
  tasks.track(all());
  await tasks.settle();
  if (problems.length > 0) throw problemsError('invalid-input', problems);
  return analysed;
}
