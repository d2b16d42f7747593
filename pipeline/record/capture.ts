import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Capture } from '../../media/capture/commands.js';
import type { Desktop } from '../../media/capture/platform.js';
import { runCapture } from '../../media/capture/run.js';
import { eventLine, sampleLine, trackText } from '../input/index.js';
import { formatTime, noEvents } from '../model/index.js';
import type { Session } from '../runtime/index.js';
import type { EventSource } from './events.js';
import type { Setup } from './setup.js';
import { inputFilter } from './shortcuts.js';
import type { TakeFiles, TakeMetadata } from './take.js';
import type { RecordStatus } from './types.js';

export interface TakeSession extends Pick<Capture, 'grab' | 'microphone'> {
  setup: Setup;
  notes: TakeMetadata;
  desktop: Desktop;
  events?: EventSource;
  stop: AbortSignal;
  onStatus?: (status: RecordStatus) => void;
}

const silence = -60;
const silentNote = 'The microphone has been silent so far. Check that it is not muted, or choose another with --audio.';

/** Writes the take's track as it happens, until the function that this gives is called. */
function startTrack({ desktop, setup, events }: TakeSession, file: string, epoch: number): () => void {
  const { recorded = [], system } = events ?? {};
  let [last, open] = ['', true];
  appendFileSync(file, trackText({ ...setup, ...noEvents, recorded, system, pointer: [] }));
  const append = (line: string): void => {
    // A disk that fails here stops the capture too, and that says why.
    try {
      if (open) appendFileSync(file, line);
    } catch {}
  };
  desktop.followPointer?.((x, y) => {
    if (`${x},${y}` === last) return;
    last = `${x},${y}`;
    append(sampleLine([Date.now() / 1000 - epoch, x, y]));
  });
  const storable = inputFilter();
  events?.listen((time, input) => {
    const event = storable(time - epoch, input);
    if (event && recorded.includes('button' in event ? 'clicks' : 'keys')) append(eventLine(event));
  });
  return () => {
    open = false;
  };
}

/** Records into a take's folder until it is stopped, or has its length. Gives what ended it, if something else did. */
export async function captureTake(
  take: TakeSession,
  files: TakeFiles,
  { tools, note }: Session,
): Promise<{ frames: number; fault?: string }> {
  const { setup, notes, microphone, onStatus } = take;
  const epoch = Date.now() / 1000;
  const endTrack = notes.tracked || take.events ? startTrack(take, files.track, epoch) : undefined;
  let ended = false;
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
  take.events?.lost.then(async (reason) => {
    const time = formatTime(Math.floor(status.seconds));
    // Ctrl-C reaches the hook too, and may do so first.
    await sleep(100);
    if (!stop.aborted && !ended)
      note(`No ${take.events?.recorded.join(' or ')} were recorded after ${time}: ${reason}`);
  });
  const fault = await runCapture(tools, { ...take, rate: setup.rate, epoch }, files, {
    onFrame,
    onLevel,
    onMicrophoneLost: (reason) =>
      note(`The microphone stopped at ${formatTime(Math.floor(status.seconds))}, so the rest is silent: ${reason}`),
    stop,
  }).finally(() => {
    ended = true;
    endTrack?.();
  });
  if (microphone && frames > 0 && loudest < silence) note(silentNote);
  if (frames > 0) onStatus?.({ ...status, phase: 'finishing' });
  return { frames, fault };
}
