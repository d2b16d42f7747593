import { readArrivals } from '../../media/capture/arrivals.js';
import { type AudioClock, recoverAudioClock, shortestGap } from '../../media/capture/audio-clock.js';
import { runFfmpeg } from '../../media/ffmpeg/run.js';
import { displayPath } from '../../media/files/paths.js';
import type { MediaFacts } from '../../media/probe/facts.js';
import { safeInputOptions } from '../../media/probe/scan.js';
import { formatTime } from '../model/timeline/time.js';
import { piecewise } from '../plan/expressions.js';
import type { Session } from '../runtime/session.js';
import type { TakeFiles } from './take.js';

/** Puts each sample at its time: silence fills a gap, and resampling by up to 2% follows the device's drift. */
function retimeFilters({ segments }: AudioClock, start: number): string {
  const offset = piecewise(
    'N',
    segments.map((each) => ({
      from: each.sample,
      value: `${(each.offset - start).toFixed(6)}+(N-${each.sample})*(${each.drift.toFixed(14)})`,
    })),
  );
  // Without flags=res, the resampler starts again, and loses its place, when it first corrects any drift.
  const resample = `aresample=async=1000:min_hard_comp=${shortestGap - 0.005}:first_pts=0:flags=res`;
  return `asetpts='(N/SR+${offset})/TB',atrim=start=0,${resample}`;
}

function gapNote(gaps: AudioClock['gaps'], start: number): string {
  const seconds = gaps.reduce((sum, gap) => sum + gap.seconds, 0).toFixed(2);
  const times = gaps.slice(0, 5).map(({ time }) => formatTime(Number((time - start).toFixed(1))));
  const more = gaps.length > times.length ? ` and ${gaps.length - times.length} more places` : '';
  return `The microphone lost ${seconds} s of sound, at ${times.join(', ')}${more}. Silence stands there, so the rest stays in sync.`;
}

/** Joins a take's video and audio in an ordinary, indexed file that starts at its first frame. */
export async function sealTake(
  files: TakeFiles,
  { origin, video, audio }: MediaFacts,
  file: string,
  { tools, workspace, signal, note }: Session,
): Promise<void> {
  const start = origin + (video.times[0] ?? 0);
  const shifted = [...safeInputOptions, '-copyts', '-itsoffset', (-start).toFixed(6)];
  const inputs = [{ url: `file:${files.capture}`, options: shifted }];
  // A take from release 0.1 holds its audio in the capture, already on the take's clock.
  let graph =
    audio.length > 0 ? '[0:a]atrim=start=0,aresample=async=1:min_hard_comp=0.015:first_pts=0[audio]' : undefined;
  const microphone = await readArrivals(tools.ffprobe.path, files.microphone, signal);
  if (microphone) {
    const clock = recoverAudioClock(microphone.arrivals, microphone.sampleRate);
    const gaps = clock.gaps.filter(({ time }) => time > start && time < origin + video.end);
    if (gaps.length > 0) note(gapNote(gaps, start));
    inputs.push({ url: `file:${files.microphone}`, options: shifted });
    graph = `[1:a]${retimeFilters(clock, start)}[audio]`;
  }
  const options = [
    ...['-map', '0:v', '-c:v', 'copy', ...(graph ? ['-map', '[audio]', '-c:a', 'pcm_s16le'] : [])],
    ...['-max_muxing_queue_size', '4096', '-f', 'matroska'],
  ];
  await runFfmpeg(
    tools,
    { inputs, graph, outputs: [{ url: `file:${file}`, options }] },
    { cwd: workspace, signal, writes: displayPath(files.folder) },
  );
}
