import type { Command, Endpoint } from '../ffmpeg/arguments.js';
import { losslessEncoder } from '../ffmpeg/lossless.js';
import type { Dialect } from '../ffmpeg/versions.js';
import type { Rate } from '../probe/facts.js';
import { perSecond } from '../probe/rate.js';
import { type Grab, wallClock } from './platform.js';

export interface Capture {
  grab: Grab;
  microphone?: Endpoint;
  rate: Rate;
  /** The time of day, in seconds, at which the take's clock reads 0. */
  epoch: number;
}

// The screen and the microphone each have an ffmpeg of their own. In a shared one, ffmpeg 7 and later pause whichever
// input is ahead, and a paused device loses frames or samples. Both stamp their packets with the time of day.

function liveInput({ url, options }: Endpoint, epoch: number, queue: number): Endpoint {
  const clock = ['-copyts', '-itsoffset', (-epoch).toFixed(3)];
  return { url, options: [...options, ...clock, '-thread_queue_size', `${queue}`, '-probesize', '32'] };
}

/** Matroska can be read up to wherever it stops. Nothing may wait in ffmpeg for long, or a crash would lose it. */
const liveMuxer = ['-cluster_time_limit', '300', '-flush_packets', '1', '-f', 'matroska'];

/** Captures the screen losslessly, and logs each frame. */
export function screenCommand({ grab, rate, epoch }: Capture, { keepTimestamps }: Dialect): Command {
  const tick = `${rate.den}/${rate.num}/TB`;
  const filters = [
    ...grab.filters,
    // A frame that is grabbed a little late goes to its own tick. One that never came leaves a gap, which can be counted.
    `settb=1/1000,setpts='STARTPTS+floor((PTS-STARTPTS)/(${tick})+0.4)*${tick}'`,
    "select='not(lte(pts,prev_selected_pts))'",
    // The metadata filter logs only frames that have metadata, so the bench filter adds some.
    'bench=start,metadata=print',
  ];
  const options = [
    ...['-map', '[out]', ...losslessEncoder(true), '-tune', 'zerolatency'],
    ...['-g', `${Math.ceil(10 * perSecond(rate))}`, '-enc_time_base:v', '1:1000', ...keepTimestamps, ...liveMuxer],
  ];
  return {
    inputs: [liveInput(grab.input, epoch, 32)],
    graph: `[0:v]${filters.join(',')}[out]`,
    outputs: [{ url: 'pipe:1', options }],
  };
}

/** Captures every packet of the microphone as it comes, stamped with when it arrived, and logs its peak level. */
export function microphoneCommand({ url, options }: Endpoint, epoch: number): Command {
  return {
    inputs: [liveInput({ url, options: [...options, ...wallClock] }, epoch, 2048)],
    graph: '[0:a]astats=metadata=1:reset=1,ametadata=print:key=lavfi.astats.Overall.Peak_level[out]',
    outputs: [{ url: 'pipe:1', options: ['-map', '[out]', '-c:a', 'pcm_s16le', ...liveMuxer] }],
  };
}

export function screenshotCommand({ input, filters }: Grab, file: string): Command {
  const options = ['-map', '[out]', '-frames:v', '1', '-c:v', 'png', '-f', 'image2pipe'];
  return {
    inputs: [input],
    graph: `[0:v]${[...filters, 'format=rgb24'].join(',')}[out]`,
    outputs: [{ url: `file:${file}`, options }],
  };
}
