import { writeFile } from 'node:fs/promises';
import { wavFile } from '../../../media/containers/wav.js';
import { recallFile, scratchPath, storeFile } from '../../../media/files/index.js';
import { hashBytes, hashData } from '../../../media/hash.js';
import { speakingWeight } from '../../edits/index.js';
import type { SpokenSentence, VoiceSpec } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';

/** Raise it when a voice would give other samples for the same sentence. */
const voiceVersion = 1;

/** The seconds of the usual voice for each unit of `speakingWeight`. */
const usualPace = 0.063;

interface Stored {
  identity: string;
  sampleRate: number;
  duration: number;
  language?: string;
}

export const sentenceKey = (identity: string[], { speaker, speed = 1 }: VoiceSpec, said: string): string =>
  hashData(['sentence', voiceVersion, identity, speaker, speed, said]);

function asSentence(file: string, { identity, sampleRate, duration, language }: Stored): SpokenSentence {
  const track = { index: 0, codec: 'pcm_s16le', sampleRate, channels: 1, start: 0, end: duration };
  const facts = { demuxer: 'wav', origin: 0, duration, audio: [{ ...track, bitrate: 16 * sampleRate }] };
  return { audio: { file, name: 'the voice', identity, facts }, language };
}

export async function recallSentence(key: string, { workspace }: Session): Promise<SpokenSentence | undefined> {
  const file = scratchPath(workspace);
  const stored = await recallFile<Stored>(key, file);
  return stored && asSentence(file, stored);
}

export async function storeSentence(
  key: string,
  samples: Int16Array,
  { sampleRate, language }: Pick<Stored, 'sampleRate' | 'language'>,
  { workspace }: Session,
): Promise<SpokenSentence> {
  const [file, bytes] = [scratchPath(workspace), wavFile(samples, sampleRate)];
  const stored = { identity: hashBytes(bytes), sampleRate, duration: samples.length / sampleRate, language };
  await writeFile(file, bytes);
  await storeFile(key, file, stored);
  return asSentence(file, stored);
}

/** Stands for a sentence that is not spoken yet, with about its length. It has no file. */
export function estimateSentence(key: string, said: string, { speed = 1 }: VoiceSpec): SpokenSentence {
  const duration = (usualPace * speakingWeight(said)) / speed;
  const { audio } = asSentence(`${key}.wav`, { identity: key, sampleRate: 22_050, duration });
  return { audio: { ...audio, standIn: true } };
}
