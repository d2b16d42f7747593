import { runFfmpeg } from '../../../media/ffmpeg/index.js';
import { sampleRate, windowSamples } from '../../../media/speech/whisper/audio.js';
import { audioSource, usedTracks } from '../../edits/index.js';
import type { Clip, Range } from '../../model/index.js';
import { audioGraph, type Read, readInput, sourceRead } from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import type { PcmFile } from '../audio/pcm-file.js';

/** A clip's whole audio in stereo, at Whisper's rate. */
export function speechRead(clip: Clip): Read {
  const source = audioSource(clip);
  const { origin, duration } = source.facts;
  const graph = audioGraph(usedTracks(clip), origin, { codec: 'flac', sampleRate, channels: 2 }, clip.mix);
  return sourceRead(source, [], `${graph},atrim=end_sample=${Math.ceil(duration * sampleRate)}`);
}

export async function writePcm(tasks: TaskGroup, read: Read, file: string): Promise<void> {
  const outputs = [{ url: file, options: ['-map', '[out]', '-f', 's16le'] }];
  await runFfmpeg(
    tasks.session.tools,
    { inputs: [readInput(read)], graph: `${read.graph}[out]`, outputs },
    tasks.ffmpegOptions,
  );
}

/** These parts end to end, in mono and at a usual level. */
export function joinedSamples(pcm: PcmFile, parts: readonly Range[]): Float32Array {
  const blocks = parts.map(({ from, to }) =>
    pcm.read(Math.round(from * sampleRate), Math.round((to - from) * sampleRate)),
  );
  const stereo = new Int16Array(
    Uint8Array.from(Buffer.concat(blocks.map(({ buffer }) => new Uint8Array(buffer)))).buffer,
  );
  const [left, right] = [(at: number) => stereo[2 * at] as number, (at: number) => stereo[2 * at + 1] as number];
  const samples = new Float32Array(Math.min(windowSamples, stereo.length / 2));
  // Channels of opposite polarity would cancel in a sum.
  const sign = samples.reduce((sum, _, at) => sum + left(at) * right(at), 0) < 0 ? -1 : 1;
  const mono = samples.map((_, at) => left(at) + sign * right(at));
  const peak = mono.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  return mono.map((value) => (0.7 * value) / peak);
}
