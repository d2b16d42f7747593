import { setTimeout as sleep } from 'node:timers/promises';
import type { Toolchain } from '../ffmpeg/toolchain.js';
import { type Capture, microphoneCommand, screenCommand } from './commands.js';
import { type CaptureStream, type StreamOptions, startCaptureStream } from './stream.js';

export interface CaptureEvents {
  /** Gets each frame's time on the take's clock. */
  onFrame(seconds: number): void;
  /** Gets the peak of each tenth of a second or so, in dBFS. */
  onLevel(level: number): void;
  /** Hears that the microphone stopped in mid-take. The screen is still recorded. */
  onMicrophoneLost(reason: string): void;
  /** Ends the take. */
  stop: AbortSignal;
}

function frameReader(onFrame: CaptureEvents['onFrame']): StreamOptions['onLog'] {
  return (line) => {
    const [, pts] = /^\[Parsed_metadata.* pts:(-?\d+)/.exec(line) ?? [];
    if (pts) onFrame(Number(pts) / 1000);
    return pts !== undefined;
  };
}

function levelReader(onLevel: CaptureEvents['onLevel']): StreamOptions['onLog'] {
  let [peak, reportedAt] = [-99, 0];
  return (line) => {
    const [, level] = /Peak_level=(\S+)/.exec(line) ?? [];
    if (!level) return false;
    // Digital silence is logged as "-inf".
    peak = Math.max(peak, Number.isNaN(Number(level)) ? -99 : Number(level));
    if (performance.now() - reportedAt >= 100) {
      onLevel(peak);
      [peak, reportedAt] = [-99, performance.now()];
    }
    return true;
  };
}

/** Captures into the files until told to stop. Gives what went wrong if it ended otherwise; the files then hold what came. */
export async function runCapture(
  tools: Toolchain,
  capture: Capture,
  files: { capture: string; microphone: string },
  { onFrame, onLevel, onMicrophoneLost, stop }: CaptureEvents,
): Promise<string | undefined> {
  const stopped = new Promise<false>((resolve) =>
    stop.aborted ? resolve(false) : stop.addEventListener('abort', () => resolve(false)),
  );
  const faultOf = async ({ ended }: CaptureStream): Promise<string | undefined> => {
    const { reason, writeFault } = await ended;
    // Ctrl-C reaches ffmpeg too, and may do so first.
    if (!stop.aborted) await sleep(100);
    return writeFault ?? (stop.aborted ? undefined : reason);
  };
  const microphone =
    capture.microphone &&
    (await startCaptureStream(tools, microphoneCommand(capture.microphone, capture.epoch), files.microphone, {
      device: 'the microphone',
      onLog: levelReader(onLevel),
    }));
  let recording = true;
  try {
    // The microphone starts first, so that it is already running at the first frame.
    if (microphone && !(await Promise.race([microphone.started, stopped])))
      return stop.aborted ? undefined : await faultOf(microphone);
    if (microphone) faultOf(microphone).then((fault) => fault && recording && onMicrophoneLost(fault));
    const screen = await startCaptureStream(tools, screenCommand(capture, tools.dialect), files.capture, {
      device: 'the screen',
      onLog: frameReader(onFrame),
    });
    stopped.then(screen.finish);
    return await faultOf(screen);
  } finally {
    recording = false;
    microphone?.finish();
    await microphone?.ended;
  }
}
