import pLimit from 'p-limit';
import { memoize, readCache, remove, scratchPath } from '../../../media/files/index.js';
import { hashBytes, hashData } from '../../../media/hash.js';
import { type Engine, startEngine } from '../../../media/speech/engine.js';
import type { WhisperHandlers } from '../../../media/speech/whisper/main.js';
import { defaultWhisperModel, whisperIdentity, whisperModels } from '../../../media/speech/whisper/models.js';
import { languageTag } from '../../../media/text/language.js';
import { audioSource, usedTracks } from '../../edits/index.js';
import { type Clip, intersectRanges, type Range, type SpeechSettings, totalLength } from '../../model/index.js';
import { sessionModel, type TaskGroup } from '../../runtime/index.js';
import { compareTracks } from '../audio/measure-mix.js';
import { measurePossibleSpeech } from '../audio/measure-speech.js';
import { PcmFile } from '../audio/pcm-file.js';
import { joinedSamples, speechRead, writePcm } from './speech-samples.js';
import { type Hear, hearPassages, type Recognised } from './transcript.js';
import { withMargins } from './windows.js';

/** Raise it when the same sound would give other words or times. */
const speechVersion = 6;
/** A second of speech takes about as long as encoding this many pixels. */
const costPerSecond = 5e7;

const wholeAudio = (clip: Clip): Range => ({ from: 0, to: audioSource(clip).facts.duration });

/** All of a clip's audio, so that a new cut costs nothing, unless it uses under half of a long source. Then the minutes round that. */
function wantedAudio(clip: Clip): Range {
  const whole = wholeAudio(clip);
  const from = Math.max(0, 60 * Math.floor((Math.min(...clip.ranges.map((range) => range.from)) - 5) / 60));
  const to = Math.min(whole.to, 60 * Math.ceil((Math.max(...clip.ranges.map((range) => range.to)) + 5) / 60));
  return !clip.narration && from < to && to - from < whole.to / 2 ? { from, to } : whole;
}

async function cacheInputs(
  clip: Clip,
  { model, language, terms = [] }: SpeechSettings,
  range: Range,
): Promise<unknown> {
  const sound = [audioSource(clip).identity, speechRead(clip).graph];
  return ['words', speechVersion, await whisperIdentity(model), language, terms, sound, range];
}

async function recognise(tasks: TaskGroup, opened: Clip, settings: SpeechSettings): Promise<Recognised> {
  const { session, signal } = tasks;
  // Tracks that copy or cancel each other must not simply be added.
  const clip = usedTracks(opened).length > 1 ? { ...opened, mix: await compareTracks(tasks, opened) } : opened;
  const { model = defaultWhisperModel, terms = [] } = settings;
  const { ranges, voiced } = await measurePossibleSpeech(tasks, clip);
  const passages = intersectRanges(wantedAudio(clip), withMargins(ranges, wholeAudio(clip).to));
  if (passages.length === 0) return { words: [] };
  const [identity, file] = [await whisperIdentity(model), scratchPath(session.workspace)];
  const published = whisperModels[model];
  let running: { engine: Engine<WhisperHandlers>; folder: string } | undefined;
  let pcm: PcmFile | undefined;
  // Each window is cached too, so an interrupted run goes on where it stopped, and a file with the same sound needs no model.
  const hear: Hear = (parts, language) => {
    pcm ??= new PcmFile(file);
    const samples = joinedSamples(pcm, parts);
    return memoize(
      ['heard', speechVersion, identity, language, terms, hashBytes(Buffer.from(samples.buffer))],
      async () => {
        running ??= {
          folder: published ? await sessionModel(session, published) : model,
          engine: startEngine('whisper', signal),
        };
        return running.engine.call('hear', running.folder, samples, { language, terms });
      },
    );
  };
  try {
    await writePcm(tasks, speechRead(clip), file);
    const task = session.meter.task(totalLength(passages) * costPerSecond);
    const found = await hearPassages({ passages, voiced }, settings.language, hear, task.update);
    return { ...found, language: settings.language ?? languageTag(found.language) };
  } finally {
    await running?.engine.close();
    pcm?.close();
    await remove(file);
  }
}

/** One model fills every core and takes much memory, so the jobs of a batch take turns. */
const oneAtATime = pLimit(1);

/** The words of a clip's unedited audio, on that audio's clock. */
export async function recogniseSpeech(tasks: TaskGroup, clip: Clip, settings: SpeechSettings): Promise<Recognised> {
  const found =
    (await recalledSpeech(clip, settings)) ??
    (await memoize(await cacheInputs(clip, settings, wantedAudio(clip)), () =>
      oneAtATime(recognise, tasks, clip, settings),
    ));
  if (found.doubtful)
    tasks.session.note(
      `The language of ${audioSource(clip).name} is unclear, and was taken for "${found.language}". If that is wrong, name the language.`,
    );
  return found;
}

/** What {@link recogniseSpeech} would give, if that is in the cache. */
export async function recalledSpeech(clip: Clip, settings: SpeechSettings): Promise<Recognised | undefined> {
  if (usedTracks(clip).length === 0) return { words: [] };
  const recall = async (range: Range): Promise<Recognised | undefined> =>
    readCache(hashData(await cacheInputs(clip, settings, range)));
  return (await recall(wholeAudio(clip))) ?? recall(wantedAudio(clip));
}
