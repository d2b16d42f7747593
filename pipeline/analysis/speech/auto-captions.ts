import {
  audioSource,
  type Captions,
  findEdits,
  isVoiced,
  replaceEdits,
  searchedTexts,
  spokenWords,
  usedTracks,
  webcamOf,
} from '../../edits/index.js';
import type { Clip, Range, SpeechSettings, Transcript } from '../../model/index.js';
import { mergeRanges, narrationToSource, touching } from '../../model/index.js';
import { type Session, TaskGroup } from '../../runtime/index.js';
import { ownCaptions } from '../sources/own-captions.js';
import { maskCues, maskWords } from './mask.js';
import { recalledSpeech, recogniseSpeech } from './recognise.js';

/** With `recall`, no model is loaded, and speech that was not recognised before stays without words. */
export type Listening = SpeechSettings & { recall?: boolean };

async function listen(clip: Clip, { recall, ...settings }: Listening, session: Session): Promise<Transcript> {
  const heard = await (recall
    ? recalledSpeech(clip, settings)
    : recogniseSpeech(new TaskGroup(session), clip, settings));
  return { words: heard?.words, language: settings.language ?? heard?.language };
}

/** Says why a clip's sound gave no words. */
const wordlessNote = (clip: Clip): string =>
  [clip, clip.webcamAudio].some((each) => each && usedTracks(each).length > 0)
    ? `No speech was found in ${audioSource(clip).name}, so it has no captions.`
    : `${audioSource(clip).name} has no sound, so it has no captions.`;

/** A recording and its webcam often hear the same voice. Where both have words, those of `first` stay. */
function withoutEchoes(first: Transcript, second: Transcript, { narration, holds = [] }: Clip): Transcript[] {
  const inSource = ({ webcam }: Transcript, word: Range): Range =>
    narrationToSource(word, narration && !webcam ? holds : []);
  const taken = mergeRanges(
    (first.words ?? [])
      .map((word) => inSource(first, word))
      .map(({ from, to }) => ({ from: from - 0.3, to: to + 0.3 })),
  );
  const words = second.words?.filter((word) => touching(taken, inSource(second, word)).length === 0);
  return [first, { ...second, words }];
}

async function clipTranscripts(
  clip: Clip,
  asked: readonly Transcript[],
  texts: readonly string[],
  settings: Listening,
  session: Session,
): Promise<Transcript[]> {
  const all: (Transcript & { rank: number })[] = [];
  for (const given of asked) {
    const voice = given.webcam ? clip.webcamAudio : clip;
    if (!voice) continue;
    const { words, language = settings.language } = given.words ? given : await listen(voice, settings, session);
    const offset = given.webcam ? (webcamOf(clip.spec)?.offset ?? 0) : 0;
    all.push({
      ...given,
      language,
      words:
        words && maskWords(words, texts).map((word) => ({ ...word, from: word.from + offset, to: word.to + offset })),
      // Corrected words come first, and then the voice that says more.
      rank: given.words ? Number.MAX_SAFE_INTEGER : (words?.length ?? 0),
    });
  }
  const [first, second] = all.sort((a, b) => b.rank - a.rank);
  return first && second ? withoutEchoes(first, second, clip) : all;
}

async function completed(
  clip: Clip,
  captions: Captions,
  texts: readonly string[],
  settings: Listening,
  session: Session,
): Promise<Captions> {
  const own = captions.unlessOwn ? await ownCaptions(clip.source, session) : [];
  if (own.length > 0) return { cues: own };
  const asked = captions.transcripts ?? [];
  const transcripts = await clipTranscripts(clip, asked, texts, settings, session);
  const wordless = asked.some(({ words }) => !words) && transcripts.every(({ words }) => words?.length === 0);
  // A clip with `say` has those words as its captions.
  if (wordless && !isVoiced(clip.spec)) session.note(wordlessNote(clip));
  const cues = captions.auto ? maskCues(captions.cues, texts) : captions.cues;
  const labelled = cues.some(({ language }) => language === settings.language)
    ? cues
    : cues.map((cue) => ({ ...cue, language: cue.language ?? settings.language }));
  return { ...captions, cues: labelled, transcripts };
}

/** The clips with the words of their captions recognised and masked. A text that any clip redacts is masked in all. */
export async function withWords(clips: readonly Clip[], settings: Listening, session: Session): Promise<Clip[]> {
  const texts = [...new Set(clips.flatMap(({ spec }) => searchedTexts(spec)))];
  const result: Clip[] = [];
  // One at a time, so that clips of one recording find its words in the cache.
  for (const clip of clips) {
    const edits = [];
    for (const edit of findEdits(clip.spec, 'captions'))
      edits.push(
        edit.transcripts ? { ...(await completed(clip, edit, texts, settings, session)), kind: edit.kind } : edit,
      );
    const said = findEdits(clip.spec, 'say').map((edit) => ({
      ...edit,
      shown: maskWords(spokenWords(clip.spec, edit), texts),
    }));
    result.push({ ...clip, spec: replaceEdits(replaceEdits(clip.spec, 'captions', edits), 'say', said) });
  }
  return result;
}
