import { showsDamage, startFfmpeg } from '../../../media/ffmpeg/index.js';
import { memoize } from '../../../media/files/index.js';
import type { AudioFacts } from '../../../media/probe/index.js';
import { audioSource } from '../../edits/index.js';
import { type AudioContent, type Clip, type Fold, factsVersion, type Range } from '../../model/index.js';
import { readInput, seekAudio, sourceRead } from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { ChannelLevels, windowSeconds } from './channel-levels.js';
import { chooseFold, mostInputs } from './choose-fold.js';
import { classifyAudio } from './classify-audio.js';
import { outputOf } from './decode.js';

/** What the outputs need to know of a track: its fold into stereo, its fold into mono, or those and its content. */
export type Wanted = 'stereo' | 'mono' | 'content';

interface Measured {
  fold?: Fold;
  content?: AudioContent;
}

/** The part of a long source that a clip uses, if that is under half of it. It is in whole minutes, so that most new trims find it cached. */
function usedPart({ ranges, source }: Clip): Range | undefined {
  const from =
    60 * Math.floor(ranges.reduce((least, range) => Math.min(least, range.from), source.facts.duration) / 60);
  const to = 60 * Math.ceil(ranges.reduce((most, range) => Math.max(most, range.to), 0) / 60);
  return to > from && to - from < source.facts.duration / 2 ? { from, to } : undefined;
}

/** Decodes a track to find what is wanted. A fold is known once enough channels have sound, which in most files is at once. */
export function measureChannels(tasks: TaskGroup, clip: Clip, track: AudioFacts, wanted: Wanted): Promise<Measured> {
  const { index, channels, sampleRate } = track;
  const source = audioSource(clip);
  const { facts } = source;
  const enough = channels === 2 && wanted === 'stereo' ? 1 : mostInputs(channels);
  const used = wanted === 'content' ? usedPart(clip) : undefined;
  const part = used && used.from < track.end && used.to > track.start ? used : undefined;
  const measure = async (): Promise<Measured> => {
    const trim = part ? ['-af', `atrim=${facts.origin + part.from}:${facts.origin + part.to}`] : [];
    const command = {
      inputs: [readInput(sourceRead(source, part ? seekAudio(facts, part.from - 2) : []))],
      outputs: [{ url: 'pipe:1', options: ['-map', `0:${index}`, ...trim, '-f', 'f32le'] }],
    };
    const decoder = await startFfmpeg(tasks.session.tools, command, tasks.ffmpegOptions);
    const levels = new ChannelLevels(channels);
    const window = new Float32Array(Math.ceil(windowSeconds * sampleRate) * channels);
    const bytes = Buffer.from(window.buffer);
    let [filled, log] = [0, ''];
    try {
      for await (const block of outputOf(decoder, String)) {
        for (let at = 0; at < block.length; ) {
          const copied = block.copy(bytes, filled, at);
          [at, filled] = [at + copied, (filled + copied) % bytes.length];
          if (filled === 0) levels.add(window);
        }
        if (levels.certain.size > enough) break;
      }
    } catch (error) {
      // A decoder that was left early ends with an error.
      if (levels.certain.size <= enough) throw error;
    } finally {
      decoder.stop();
      log = await decoder.done.catch(() => '');
    }
    if (levels.certain.size > enough || levels.windows.length + filled === 0) return {};
    levels.add(window.fill(0, Math.floor(filled / 4)));
    const fold = channels > 1 ? chooseFold(levels) : undefined;
    return { fold, content: { ...classifyAudio(levels, fold), damaged: showsDamage(log) } };
  };
  const key = ['channels', factsVersion, source.identity, index, enough, part];
  return tasks.session.cache ? memoize(key, measure) : measure();
}
