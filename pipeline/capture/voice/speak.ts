import { quote } from '../../../fields/index.js';
import { problemsError, ScreencastError } from '../../../media/errors.js';
import { startEngine } from '../../../media/speech/engine.js';
import type { Piper } from '../../../media/speech/piper/main.js';
import { languageTag } from '../../../media/text/language.js';
import { findEdits, isVoiced, placeName, pronouncerOf, replaceEdits, sentencesOf, voiceOf } from '../../edits/index.js';
import { type ClipSpec, type Edit, type SpokenSentence, type VoiceSpec, voiceLevel } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { isForeign } from './alphabet.js';
import { estimateSentence, recallSentence, sentenceKey, storeSentence } from './sentence-cache.js';
import { locateVoice, speakerId, voiceIdentity } from './voice-files.js';

/** What becomes of a sentence that is not in the cache. An estimate needs no model. */
export type Unspoken = 'speak' | 'estimate';

/** A sentence as the voice gets it, and where it is first written. */
interface Wanted {
  key: string;
  said: string;
  place: string;
  voice: VoiceSpec;
}

/** The work of speaking one character, in the meter's unit of pixels encoded. */
const characterCost = 5e6;

/** Gives a fault of a voice the place at which that is named. */
async function atVoice<T>({ place }: VoiceSpec, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(place && error instanceof ScreencastError && error.code === 'invalid-input')) throw error;
    throw problemsError('invalid-input', [{ key: 'voice', message: `${place}: ${error.message}` }]);
  }
}

/** Speaks sentences with one model. Each is cached as it is done, so that an interrupted run loses little. */
async function speakAll(
  voice: VoiceSpec,
  wanted: readonly Wanted[],
  known: Map<string, SpokenSentence>,
  session: Session,
): Promise<void> {
  const { file, config } = await atVoice(voice, () => locateVoice(voice, session));
  const speakers = await Promise.all(wanted.map((each) => atVoice(each.voice, () => speakerId(each.voice, config))));
  const language = languageTag((config.language?.code ?? config.espeak.voice).split(/[_-]/)[0]);
  const progress = session.meter.task(characterCost * wanted.reduce((sum, { said }) => sum + said.length, 0));
  const engine = startEngine<Piper>('piper', session.signal);
  try {
    await atVoice(voice, () => engine.call('open', file, config));
    for (const [index, { key, said, place, voice: own }] of wanted.entries()) {
      const manner = { speaker: speakers[index] ?? 0, speed: own.speed ?? 1, level: voiceLevel };
      const samples = await engine.call('speak', said, manner);
      if (samples.length === 0) {
        const message = `${place} holds ${quote(said)}, for which the voice has no sound. Reword it, or use a voice of its language.`;
        throw problemsError('invalid-input', [{ key: 'say', message }]);
      }
      known.set(key, await storeSentence(key, samples, { sampleRate: config.audio.sample_rate, language }, session));
      progress.update((index + 1) / wanted.length);
    }
  } finally {
    await engine.close();
  }
}

/** Each `say` of a clip, with the sentences that it needs. */
async function scriptOf(spec: ClipSpec, session: Session): Promise<[Edit<'say'>, (Wanted & { written: string })[]][]> {
  if (!isVoiced(spec)) return [];
  const [voice, pronounce] = [voiceOf(spec), pronouncerOf(spec)];
  const identity = await atVoice(voice, () => voiceIdentity(voice, session));
  return findEdits(spec, 'say').map((edit) => [
    edit,
    sentencesOf(edit.text, pronounce).map((sentence) => ({
      ...sentence,
      ...{ key: sentenceKey(identity, voice, sentence.said), place: placeName(spec, edit.path), voice },
    })),
  ]);
}

/** The clips, with the sentences of each `say`. Only a voice that has something new to say is opened. */
export async function voiceClips(
  specs: readonly ClipSpec[],
  session: Session,
  unspoken: Unspoken,
): Promise<ClipSpec[]> {
  const scripts: Awaited<ReturnType<typeof scriptOf>>[] = [];
  for (const spec of specs) scripts.push(await scriptOf(spec, session));
  const [known, seen, missing] = [new Map<string, SpokenSentence>(), new Set<string>(), new Map<string, Wanted[]>()];
  const all = scripts.flat().flatMap(([, sentences]) => sentences);
  for (const wanted of all) {
    if (seen.has(wanted.key)) continue;
    seen.add(wanted.key);
    const [cached, model] = [await recallSentence(wanted.key, session), JSON.stringify(wanted.voice.model)];
    if (cached) known.set(wanted.key, cached);
    else missing.get(model)?.push(wanted) ?? missing.set(model, [wanted]);
  }
  if (unspoken === 'speak')
    for (const wanted of missing.values()) await speakAll((wanted[0] as Wanted).voice, wanted, known, session);
  const foreign = all.find(({ key, said }) => isForeign(said, known.get(key)?.language));
  if (foreign)
    session.note(
      `${foreign.place} is not in the voice's alphabet, so it may be spelt out. Use a voice of its language.`,
    );
  return specs.map((spec, index) => {
    const edits = (scripts[index] ?? []).map(([edit, sentences]) => ({
      ...edit,
      sentences: sentences.map(({ key, said, written, voice }) => ({
        ...(known.get(key) ?? estimateSentence(key, said, voice)),
        written,
      })),
    }));
    return edits.length > 0 ? replaceEdits(spec, 'say', edits) : spec;
  });
}
