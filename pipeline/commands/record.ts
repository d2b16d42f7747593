import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { microphoneCommand, screenCommand } from '../../media/capture/commands.js';
import { cannotCapture } from '../../media/capture/platform.js';
import { chooseMicrophone, withDesktop } from '../../media/capture/system.js';
import { badInput, interrupted, throwIfAborted } from '../../media/errors.js';
import { tryWriting, writeContent } from '../../media/files/atomic.js';
import { shown } from '../../media/files/paths.js';
import { remove } from '../../media/files/scratch.js';
import { limits } from '../../media/limits.js';
import { perSecond } from '../../media/probe/rate.js';
import { choice, text } from '../../presets/fields.js';
import { frameRate, measure } from '../../presets/units.js';
import { mouseModes } from '../camera/camera.js';
import { box } from '../input/edits.js';
import type { Time } from '../input/fields.js';
import { fileName, presetField, time } from '../input/fields.js';
import { callback, checked, runOptionFields, writeOptionFields } from '../input/options.js';
import type { PresetSource } from '../input/preset.js';
import { noteStalePage } from '../publish/stale.js';
import { captureTake } from '../record/capture.js';
import { finishTake } from '../record/finish.js';
import { chooseSetup, movesView, previewTake, withoutPointer } from '../record/setup.js';
import type { TakeNotes } from '../record/take.js';
import { guardTake, isLive, lookForLeftovers, readNotes, takeFiles } from '../record/take.js';
import type { RecordResult, RecordStatus } from '../record/types.js';
import { refusal } from '../run/guard.js';
import { withSession } from '../run/session.js';
import type { WriteOptions } from '../types.js';

/** Options of {@link record}. */
export interface RecordOptions extends WriteOptions {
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
  /** Whole seconds to wait first. */
  countdown?: number;
  /** Ends the take and finishes the file. `signal` ends it too, but leaves it for {@link recoverRecording}. */
  stop?: AbortSignal;
  onStatus?: (status: RecordStatus) => void;
}

const schema = z.strictObject({
  output: fileName,
  preset: presetField.optional(),
  duration: time
    .refine((seconds) => seconds > 0 && seconds <= limits.seconds, 'must be above 0 and at most 48 hours.')
    .optional(),
  region: box.optional(),
  mouse: choice(mouseModes).optional(),
  audio: text.optional(),
  fps: frameRate.refine((fps) => fps >= 1 && fps <= 120, 'must be from 1 to 120.').optional(),
  keepRaw: z.boolean().default(false),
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

/** Records the screen and the microphone. All that can be refused is refused before the take starts. */
export async function record(options: RecordOptions): Promise<RecordResult> {
  const asked = checked(schema, options);
  const { duration, keepRaw, force } = asked;
  const output = path.resolve(asked.output);
  const files = takeFiles(output);
  return withSession(options, async (session) => {
    const { tools, note } = session;
    await lookForLeftovers(output, note);
    await guardTake(output, keepRaw, force);
    const shot = await withDesktop(tools, async (platform, desktop) => {
      const wanted = await chooseSetup(output, asked, { width: desktop.width, height: desktop.height }, tools.encoders);
      const setup = desktop.followPointer ? wanted : withoutPointer(wanted, asked, desktop.pointerFault, note);
      const { preset, region, mode, rate } = setup;
      const tracked = keepRaw || movesView(setup);
      const device = await chooseMicrophone(
        platform,
        preset.audio === 'none' && !keepRaw ? 'none' : asked.audio,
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
      if (asked.dryRun) return planned;
      await tryWriting(output);
      const stop = AbortSignal.any([asked.stop, session.signal].filter((signal) => signal !== undefined));
      await countDown(asked.countdown, stop, options.onStatus);
      const notes: TakeNotes = {
        version: 1,
        preset: { ...preset },
        mouse: mode,
        duration,
        keepRaw,
        tracked,
        fps: perSecond(rate),
        pid: process.pid,
      };
      await writeContent(files.notes, `${JSON.stringify(notes)}\n`);
      const { frames, fault } = await captureTake(
        { grab, microphone, setup, notes, desktop, stop, onStatus: options.onStatus },
        files,
        session,
      );
      if (frames > 0) return { take: notes, fault };
      await remove(files.folder);
      throw fault ? cannotCapture(`The recording could not start: ${fault}\n${platform.advice}`) : interrupted(stop);
    });
    if (!('take' in shot)) return shot;
    const result = await finishTake(output, shot.take, session, force);
    await noteStalePage(output, note);
    if (shot.fault)
      throw cannotCapture(`The recording ended early: ${shot.fault}\nWhat came before is in ${shown(output)}.`);
    return result;
  });
}

/** Finishes the recording that a crash or an interruption left for this output. */
export async function recoverRecording(
  output: string,
  options: Omit<WriteOptions, 'dryRun'> = {},
): Promise<RecordResult> {
  const { force } = checked(z.strictObject({ output: fileName, force: z.boolean().optional(), ...runOptionFields }), {
    ...options,
    output,
  });
  const file = path.resolve(output);
  const notes = await readNotes(file);
  if (!notes)
    throw badInput(
      `There is no unfinished recording in ${shown(takeFiles(file).folder)}. Give the output that it was recorded for.`,
    );
  if (await isLive(file, notes))
    throw refusal(file, 'is being recorded now. Stop that recording, and it finishes by itself.');
  return withSession(options, (session) => finishTake(file, notes, session, force));
}
