import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { choice, fileName, frameRate, measure, text } from '../../fields/index.js';
import { microphoneCommand, screenCommand } from '../../media/capture/commands.js';
import { cannotCapture } from '../../media/capture/platform.js';
import { chooseMicrophone, withDesktop } from '../../media/capture/system.js';
import { badInput, interrupted, throwIfAborted } from '../../media/errors.js';
import { displayPath, remove, tryWriting, writeFileAtomic } from '../../media/files/index.js';
import { perSecond } from '../../media/probe/index.js';
import { box, duration } from '../edits/index.js';
import {
  callback,
  outputOptionFields,
  parseOrThrow,
  presetField,
  runOptionFields,
  writeOptionFields,
} from '../input/index.js';
import type { PresetSource } from '../input/preset.js';
import type { OutputOptions, Time, WriteOptions } from '../model/api-types.js';
import { eventKinds, mouseModes } from '../model/index.js';
import { noteStalePage } from '../publish/stale.js';
import { captureTake } from '../record/capture.js';
import { withEvents } from '../record/events.js';
import { finishTake } from '../record/finish.js';
import { chooseSetup, movesView, previewTake, withoutPointer } from '../record/setup.js';
import type { TakeMetadata } from '../record/take.js';
import { checkUnfinishedTakes, guardTake, isLive, readTakeMetadata, takeFiles } from '../record/take.js';
import type { RecordResult, RecordStatus } from '../record/types.js';
import { outputRefused, withSession } from '../runtime/index.js';

/** Options of {@link record}. */
export interface RecordOptions extends WriteOptions, OutputOptions {
  output: string;
  /** By default `classic-capture` for `.mov`, and otherwise the usual one for the extension. */
  preset?: PresetSource;
  /** Without it, the recording runs until `stop` aborts. */
  duration?: Time;
  /** Text such as `0,0,720x540`, or its numbers. By default it is the preset's size at the top left, or else the whole screen. */
  region?: string | { x: number; y: number; width: number; height: number };
  /** By default `stretch` with `classic-capture`, and otherwise `fixed`. */
  mouse?: 'fixed' | 'stretch' | 'follow';
  /** A device's id, or `none`. By default it is the system's microphone. */
  audio?: string;
  fps?: number;
  /** Also keep the whole desktop and the pointer track, for a project to choose the camera. */
  keepRaw?: boolean;
  /** Store the clicks in a pointer track beside the video. */
  clicks?: boolean;
  /** Store shortcuts and named keys there. Plain typing is never stored. */
  keys?: boolean;
  /** Whole seconds to wait first. */
  countdown?: number;
  /** Ends the take and finishes the file. `signal` ends it too, but leaves it for {@link recoverRecording}. */
  stop?: AbortSignal;
  onStatus?: (status: RecordStatus) => void;
}

const schema = z.strictObject({
  ...outputOptionFields,
  output: fileName,
  preset: presetField.optional(),
  duration: duration.optional(),
  region: box.optional(),
  mouse: choice(mouseModes).optional(),
  audio: text.optional(),
  fps: frameRate.refine((fps) => fps >= 1 && fps <= 120, 'must be from 1 to 120.').optional(),
  keepRaw: z.boolean().default(false),
  clicks: z.boolean().default(false),
  keys: z.boolean().default(false),
  countdown: measure({ advice: 'Give whole seconds from 0 to 60.', min: 0, max: 60, whole: true }).default(0),
  stop: runOptionFields.signal,
  onStatus: callback.optional(),
  ...writeOptionFields,
});

async function countDown(from: number, stop: AbortSignal, onStatus: RecordOptions['onStatus']): Promise<void> {
  for (let seconds = from; seconds > 0 && !stop.aborted; seconds -= 1) {
    onStatus?.({ phase: 'countdown', seconds, droppedFrames: 0 });
    await sleep(1000, undefined, { signal: stop }).catch(String);
  }
  throwIfAborted(stop);
}

/**
 * Records the screen and the microphone. All that can be refused is refused before the take starts.
 * @example await record({ output: 'take.mp4', duration: 30 });
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset`, `output-refused`, `capture-failed` or
 * `verification-failed`.
 */
export async function record(options: RecordOptions): Promise<RecordResult> {
  const requested = parseOrThrow(schema, options);
  const { duration, keepRaw, force } = requested;
  const output = path.resolve(requested.output);
  const files = takeFiles(output);
  const recorded = eventKinds.filter((kind) => requested[kind]);
  const leaves = { keepRaw, events: recorded.length > 0 };
  return withSession(options, async (session) => {
    const { tools, note } = session;
    await checkUnfinishedTakes(output, note);
    await guardTake(output, leaves, force);
    const captured = await withDesktop(tools, async (platform, desktop) => {
      const wanted = await chooseSetup(
        output,
        requested,
        { width: desktop.width, height: desktop.height },
        tools.encoders,
      );
      const setup = desktop.followPointer ? wanted : withoutPointer(wanted, requested, desktop.pointerFault, note);
      const { preset, region, mode, rate } = setup;
      const tracked = keepRaw || movesView(setup);
      const device = await chooseMicrophone(
        platform,
        preset.audio === 'none' && !keepRaw ? 'none' : requested.audio,
        tools,
      );
      const grab = await platform.grab(
        tracked ? { x: 0, y: 0, ...setup.desktop } : region,
        `${rate.num}/${rate.den}`,
        tools,
      );
      const microphone = device === undefined ? undefined : platform.listen(device);
      const planned = previewTake(
        output,
        setup,
        duration,
        [
          ...(microphone ? [microphoneCommand(microphone, 0)] : []),
          screenCommand({ grab, rate, epoch: 0 }, tools.dialect),
        ],
        session,
      );
      if (requested.dryRun) return planned;
      await tryWriting(output);
      const stop = AbortSignal.any([requested.stop, session.signal].filter((signal) => signal !== undefined));
      const notes: TakeMetadata = {
        version: 1,
        preset: { ...preset },
        mouse: mode,
        duration,
        loudness: requested.loudness,
        ...leaves,
        tracked,
        fps: perSecond(rate),
        pid: process.pid,
      };
      const { frames, fault } = await withEvents(platform, recorded, async (events) => {
        await countDown(requested.countdown, stop, options.onStatus);
        await writeFileAtomic(files.notes, `${JSON.stringify(notes)}\n`);
        const take = { grab, microphone, setup, notes, desktop, events, stop, onStatus: options.onStatus };
        return captureTake(take, files, session);
      });
      if (frames > 0) return { take: notes, fault };
      await remove(files.folder);
      throw fault ? cannotCapture(`The recording could not start: ${fault}\n${platform.advice}`) : interrupted(stop);
    });
    if (!('take' in captured)) return captured;
    const result = await finishTake(output, captured.take, session, force);
    await noteStalePage(output, note);
    if (captured.fault)
      throw cannotCapture(
        `The recording ended early: ${captured.fault}\nWhat came before is in ${displayPath(output)}.`,
      );
    return result;
  });
}

/**
 * Finishes the recording that a crash or an interruption left for this output.
 * @example await recoverRecording('take.mp4');
 * @throws {ScreencastError} What {@link probe} throws, `invalid-preset`, `output-refused` or `verification-failed`.
 */
export async function recoverRecording(
  output: string,
  options: Omit<WriteOptions, 'dryRun'> = {},
): Promise<RecordResult> {
  const { force } = parseOrThrow(
    z.strictObject({ output: fileName, force: z.boolean().optional(), ...runOptionFields }),
    {
      ...options,
      output,
    },
  );
  const file = path.resolve(output);
  const notes = await readTakeMetadata(file);
  if (!notes)
    throw badInput(
      `There is no unfinished recording in ${displayPath(takeFiles(file).folder)}. Give the output that it was recorded for.`,
    );
  if (await isLive(file, notes))
    throw outputRefused(file, 'is being recorded now. Stop that recording, and it finishes by itself.');
  return withSession(options, (session) => finishTake(file, notes, session, force));
}
