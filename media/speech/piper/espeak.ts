import { badInput } from '../../errors.js';
import type { Transcriber } from './phonemes.js';

/** eSpeak NG is under the GPL, so it stays outside our bundle, and only the engine's process loads it. */
export async function openEspeak(language: string): Promise<Transcriber> {
  const espeak = await (await import('@echogarden/espeak-ng-emscripten')).default();
  const worker = new espeak.eSpeakNGWorker();
  if (worker.set_voice(language) !== 0)
    throw badInput(`The voice needs eSpeak's language "${language}", which this release lacks. Choose another voice.`);
  return (text) => {
    const { ptr } = worker.convert_to_phonemes(text, true);
    return new TextDecoder().decode(espeak.HEAPU8.subarray(ptr, espeak.HEAPU8.indexOf(0, ptr)));
  };
}
