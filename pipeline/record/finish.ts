import { explainWrite, interrupted, ScreencastError } from '../../media/errors.js';
import {
  displayPath,
  remove,
  removeStaleScratch,
  renameOver,
  scratchPath,
  statIfThere,
  writeAtomic,
  writeFileAtomic,
} from '../../media/files/index.js';
import { limits } from '../../media/limits.js';
import { probeVideo } from '../../media/probe/index.js';
import { performJob } from '../execute/index.js';
import { readTrack, resolvePreset, trackBeside, trackText } from '../input/index.js';
import { fileClip } from '../model/index.js';
import type { Session } from '../runtime/index.js';
import { sealTake } from './seal.js';
import { guardTake, recoveryAdvice, type TakeMetadata, takeFiles } from './take.js';
import { trackFrom, trackThrough } from './track.js';
import type { RecordResult } from './types.js';

async function finish(
  output: string,
  notes: TakeMetadata,
  session: Session,
  force: boolean | undefined,
): Promise<RecordResult> {
  const files = takeFiles(output);
  const { tools, signal } = session;
  await guardTake(output, notes, force);
  const facts = await probeVideo(tools.ffprobe.path, files.capture, signal);
  const [first = 0] = facts.video.times;
  const ticks = facts.video.times.map((time) => Math.round((time - first) * notes.fps));
  const frames = Math.min(
    (ticks.at(-1) ?? 0) + 1,
    Math.max(1, Math.round((notes.duration ?? limits.seconds) * notes.fps)),
  );
  const droppedFrames = frames - ticks.filter((tick) => tick < frames).length;
  if (droppedFrames > 0)
    session.note(
      `${droppedFrames} of ${frames} frames were dropped, because the machine could not keep up. A lower --fps or a smaller region helps.`,
    );
  await removeStaleScratch(files.folder);
  const sealed = scratchPath(files.folder);
  await sealTake(files, facts, sealed, session);
  const track =
    notes.tracked || notes.events
      ? trackFrom(await readTrack(files.track, true), facts.origin + first, frames / notes.fps)
      : undefined;
  const { preset } = await resolvePreset(notes.preset, '.', tools.encoders);
  const clip = fileClip(sealed, [
    { kind: 'trim', to: frames / notes.fps },
    ...(track && notes.tracked ? [{ kind: 'camera' as const, ...track, mode: notes.mouse }] : []),
  ]);
  // Notes say "The recording" instead of the name of the working file.
  const note = (text: string): void => session.note(text.replaceAll(displayPath(sealed), 'The recording'));
  const result = await performJob(
    { clips: [clip], outputs: [{ file: output, preset }], audio: { loudness: notes.loudness }, inputs: [] },
    { ...session, cache: false, note },
    { force: true },
  );
  const raw = notes.keepRaw && track ? { file: files.raw, pointerTrack: trackBeside(files.raw) } : undefined;
  if (raw && track) {
    await writeFileAtomic(raw.pointerTrack, trackText(track));
    await writeAtomic(raw.file, (temporary) => renameOver(sealed, temporary));
  }
  const [made] = result.outputs;
  const beside = trackBeside(output);
  const pointerTrack = notes.events ? beside : undefined;
  if (pointerTrack && track && made)
    await writeFileAtomic(
      pointerTrack,
      trackText(trackThrough(track, notes.mouse, { ...made, fps: notes.fps, frames })),
    );
  else if (await statIfThere(beside))
    session.note(
      `${displayPath(beside)} is from another take, so its clicks and keys are not those of this one. Delete it, unless that take is kept.`,
    );
  await remove(files.folder);
  const outputs = result.outputs.map((each) => ({
    ...each,
    segments: each.segments.map((segment) => ({ ...segment, source: raw?.file ?? output })),
  }));
  return { ...result, outputs, droppedFrames, raw, pointerTrack };
}

/** Makes the output from a take's folder, and removes the folder only once that has worked. */
export async function finishTake(
  output: string,
  notes: TakeMetadata,
  session: Session,
  force: boolean | undefined,
): Promise<RecordResult> {
  try {
    return await finish(output, notes, session, force);
  } catch (cause) {
    const error = session.signal?.aborted ? interrupted(session.signal) : explainWrite(displayPath(output), cause);
    if (!(error instanceof ScreencastError)) throw error;
    throw new ScreencastError(
      error.code,
      `${error.message}\nThe recording is kept in ${displayPath(takeFiles(output).folder)}. ${recoveryAdvice(output)}`,
      { cause },
    );
  }
}
