import { appendFileSync } from 'node:fs';
import type { Capture } from '../../media/capture/commands.js';
import type { Desktop } from '../../media/capture/platform.js';
import { runCapture } from '../../media/capture/run.js';
import { sampleLine, trackText } from '../input/index.js';
import { formatTime, noEvents } from '../model/index.js';
import type { Session } from '../runtime/index.js';
import type { Setup } from './setup.js';
import type { TakeFiles, TakeMetadata } from './take.js';
import type { RecordStatus } from './types.js';

export interface TakeSession extends Pick<Capture, 'grab' | 'microphone'> {
  setup: Setup;
  notes: TakeMetadata;
  desktop: Desktop;
  stop: AbortSignal;
  onStatus?: (status: RecordStatus) => void;
}

const silence = -60;
const silentNote = 'The microphone has been silent so far. Check that it is not muted, or choose another with --audio.';

function trackPointer({ desktop, setup }: TakeSession, file: string, epoch: number): void {
  let last = '';
  appendFileSync(file, trackText({ ...setup, ...noEvents, pointer: [] }));
  desktop.followPointer?.((x, y) => {
    if (`${x},${y}` === last) return;
    last = `${x},${y}`;
    // A disk that fails here stops the capture too, and that says why.
    try {
      appendFileSync(file, sampleLine([Date.now() / 1000 - epoch, x, y]));
    } catch {}
  });
}

/** Records into a take's folder until it is stopped, or has its length. Gives what ended it, if something else did. */
export async function captureTake(
  take: TakeSession,
  files: TakeFiles,
  { tools, note }: Session,
): Promise<{ frames: number; fault?: string }> {
  const { setup, notes, microphone, onStatus } = take;
  const epoch = Date.now() / 1000;
  if (notes.tracked) trackPointer(take, files.track, epoch);
  const complete = new AbortController();
  let [first, frames, loudest] = [Number.NaN, 0, -99];
  const status: RecordStatus = { phase: 'recording', seconds: 0, droppedFrames: 0 };
  const onFrame = (time: number): void => {
    if (frames === 0) first = time;
    frames += 1;
    status.seconds = time - first;
    status.droppedFrames = Math.max(0, Math.round(status.seconds * notes.fps) + 1 - frames);
    if (microphone && status.seconds > 5 && loudest < silence) note(silentNote);
    // A little more is taken, so that the audio is sure to reach the end.
    if (notes.duration !== undefined && status.seconds > notes.duration + 0.2) complete.abort();
    onStatus?.({ ...status });
  };
  const onLevel = (level: number): void => {
    [status.level, loudest] = [level, Math.max(loudest, level)];
    if (frames > 0) onStatus?.({ ...status });
  };
  const stop = AbortSignal.any([take.stop, complete.signal]);
  const fault = await runCapture(tools, { ...take, rate: setup.rate, epoch }, files, {
    onFrame,
    onLevel,
    onMicrophoneLost: (reason) =>
      note(`The microphone stopped at ${formatTime(Math.floor(status.seconds))}, so the rest is silent: ${reason}`),
    stop,
  });
  if (microphone && frames > 0 && loudest < silence) note(silentNote);
  if (frames > 0) onStatus?.({ ...status, phase: 'finishing' });
  return { frames, fault };
}
