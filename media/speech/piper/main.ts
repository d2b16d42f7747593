// The program that speaks with a Piper voice. `startEngine('piper')` starts it.
import { readFile } from 'node:fs/promises';
import { badInput } from '../../errors.js';
import { type InferenceSession, openModel, Tensor } from '../onnx.js';
import { serve } from '../serve.js';
import type { VoiceConfig } from './config.js';
import { openEspeak } from './espeak.js';
import { withFixedNoise } from './fixed-noise.js';
import { phonemeIds, phonemesOf, type Transcriber } from './phonemes.js';
import { polish } from './polish.js';

let voice: { model: InferenceSession; config: VoiceConfig; transcribe?: Transcriber };

const integers = (values: number[], shape: number[]): Tensor =>
  new Tensor('int64', BigInt64Array.from(values, BigInt), shape);

async function openVoice(file: string): Promise<InferenceSession> {
  const bytes = await readFile(file);
  const refuse = (why: string): Error => badInput(`${file} ${why}. Download the voice's .onnx file again.`);
  const model = await Promise.resolve(bytes)
    .then((whole) => openModel(withFixedNoise(whole)))
    .catch((error: unknown) => {
      throw /alloc|memory/i.test(String(error)) ? error : refuse('is damaged, or is no ONNX model');
    });
  if (!['input', 'input_lengths', 'scales'].every((name) => model.inputNames.includes(name)))
    throw refuse('is no Piper voice');
  return model;
}

const handlers = {
  async open(file: string, config: VoiceConfig): Promise<void> {
    const transcribe = config.phoneme_type === 'espeak' ? await openEspeak(config.espeak.voice) : undefined;
    voice = { model: await openVoice(file), config, transcribe };
  },

  /** Gives no samples if the voice has no sound for any of the sentence. `level` is in dBFS. */
  async speak(sentence: string, manner: { speaker: number; speed: number; level: number }): Promise<Int16Array> {
    const { model, config, transcribe } = voice;
    const phonemes = phonemesOf(sentence, config, transcribe);
    if (!phonemes.some((phoneme) => /\p{L}/u.test(phoneme))) return new Int16Array();
    const ids = phonemeIds(phonemes, config);
    const { noise_scale: noise, length_scale: length, noise_w: rhythm } = config.inference;
    const results = await model.run({
      input: integers(ids, [1, ids.length]),
      input_lengths: integers([ids.length], [1]),
      scales: new Tensor('float32', Float32Array.of(noise, length / manner.speed, rhythm), [3]),
      ...(model.inputNames.includes('sid') && { sid: integers([manner.speaker], [1]) }),
    });
    const samples = results[model.outputNames[0] ?? '']?.data as Float32Array;
    return polish(samples, config.audio.sample_rate, manner.level);
  },
};

export type Piper = typeof handlers;

serve(handlers);
