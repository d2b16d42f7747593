import { explainWrite, interrupted, ScreencastError } from '../../media/errors.js';
import { writeContent, writeWhole } from '../../media/files/atomic.js';
import { shown } from '../../media/files/paths.js';
import { renameOver } from '../../media/files/rename.js';
import { remove, scratchPath, sweep } from '../../media/files/scratch.js';
import { limits } from '../../media/limits.js';
import { probeVideo } from '../../media/probe/probe.js';
import type { PointerTrack } from '../camera/track.js';
import { readTrack, trackBeside, trackText } from '../camera/track.js';
import { resolvePreset } from '../input/preset.js';
import { performJob } from '../run/result.js';
import type { Session } from '../run/session.js';
import { lastWhere } from '../timeline/ranges.js';
import { sealTake } from './seal.js';
import type { TakeNotes } from './take.js';
import { guardTake, recoveryAdvice, takeFiles } from './take.js';
import type { RecordResult } from './types.js';

/** The track on the clock of a take that starts at `start`. */
function trackFrom(track: PointerTrack, start: number): PointerTrack {
  const first = Math.max(
    0,
    lastWhere(track.pointer, ([seconds]) => seconds <= start),
  );
  return {
    ...track,
    pointer: track.pointer.slice(first).map(([seconds, x, y]) => [Math.max(0, seconds - start), x, y]),
  };
}

async function finish(
  output: string,
  notes: TakeNotes,
  session: Session,
  force: boolean | undefined,
): Promise<RecordResult> {
  const files = takeFiles(output);
  const { tools, signal } = session;
  await guardTake(output, notes.keepRaw, force);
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
  await sweep(files.folder);
  const sealed = scratchPath(files.folder);
  await sealTake(files, facts, sealed, session);
  const track = notes.tracked ? trackFrom(await readTrack(files.track, true), facts.origin + first) : undefined;
  const { preset } = await resolvePreset(notes.preset, '.', tools.encoders);
  const clip = { file: sealed, to: frames / notes.fps, camera: track && { ...track, mode: notes.mouse } };
  // A take is converted once, and its working name means nothing to its author.
  const note = (text: string): void => session.note(text.replaceAll(shown(sealed), 'The recording'));
  const result = await performJob(
    { clips: [clip], outputs: [{ file: output, preset }], inputs: [] },
    { ...session, cache: false, note },
    { force: true },
  );
  const raw = notes.keepRaw && track ? { file: files.raw, pointerTrack: trackBeside(files.raw) } : undefined;
  if (raw && track) {
    await writeContent(raw.pointerTrack, trackText(track));
    await writeWhole(raw.file, (temporary) => renameOver(sealed, temporary));
  }
  await remove(files.folder);
  const outputs = result.outputs.map((each) => ({
    ...each,
    segments: each.segments.map((segment) => ({ ...segment, source: raw?.file ?? output })),
  }));
  return { ...result, outputs, droppedFrames, raw };
}

/** Makes the output from a take's folder, and removes the folder only once that has worked. */
export async function finishTake(
  output: string,
  notes: TakeNotes,
  session: Session,
  force: boolean | undefined,
): Promise<RecordResult> {
  try {
    return await finish(output, notes, session, force);
  } catch (cause) {
    const error = session.signal?.aborted ? interrupted(session.signal) : explainWrite(shown(output), cause);
    if (!(error instanceof ScreencastError)) throw error;
    throw new ScreencastError(
      error.code,
      `${error.message}\nThe recording is kept in ${shown(takeFiles(output).folder)}. ${recoveryAdvice(output)}`,
      { cause },
    );
  }
}
