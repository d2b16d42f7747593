import path from 'node:path';
import * as z from 'zod';
import { fileName, listOr } from '../../fields/index.js';
import { displayPath, statIfThere, tryWriting, writeFileAtomic } from '../../media/files/index.js';
import { captionClips, openHeard } from '../analysis/index.js';
import { clipTranscripts, trackNumbers } from '../edits/index.js';
import { parseOrThrow, resolveSpeech, runOptionFields, speechFields } from '../input/index.js';
import type { RunOptions, SpeechOptions } from '../model/api-types.js';
import { cuesFromWords, type Edit, formatTime, maskText } from '../model/index.js';
import { beside, holdsWords } from '../project/captions/auto.js';
import { transcriptFormats } from '../project/captions/transcript-formats.js';
import { guardOutputs, outputRefused, withSession } from '../runtime/index.js';

/** Options of {@link transcribe}. */
export interface TranscribeOptions extends RunOptions, SpeechOptions {
  /** A `.srt`, `.vtt`, `.txt` or `.json` file. By default it is an SRT beside the recording, where `captions: auto` finds it. */
  output?: string;
  /** The sound tracks to hear, counted from 1. By default all are mixed. */
  audioTracks?: number[];
  /** Replace the file if it exists. */
  force?: boolean;
}

/** What {@link transcribe} wrote. */
export interface TranscribeResult {
  file: string;
  /** As given, or as detected. */
  language?: string;
  /** Each with its punctuation. Times are in seconds. */
  words: { text: string; from: number; to: number }[];
  notes: string[];
}

const formatOf = (file: string) => transcriptFormats[path.extname(file).slice(1).toLowerCase()];
const extensions = listOr(Object.keys(transcriptFormats).map((name) => `.${name}`));

const schema = z.strictObject({
  recording: fileName,
  output: fileName.refine(formatOf, `must end in ${extensions}, which chooses its format.`).optional(),
  audioTracks: trackNumbers.optional(),
  force: z.boolean().optional(),
  ...speechFields,
  ...runOptionFields,
});

/** Text has no stamp to tell whether it was corrected, so no file is taken for ours. */
async function guard(file: string, source: string, force: boolean | undefined): Promise<void> {
  await guardOutputs([file], { inputs: [source], force: true });
  if (!force && (await statIfThere(file))?.size)
    throw outputRefused(file, 'exists, and may hold corrections. Choose another output, or replace it with --force.');
}

/**
 * Writes what is said in a video or a sound file, as captions, text or timed words. The model is downloaded on first use.
 * @example const { words } = await transcribe('take.mov', { output: 'take.srt', terms: ['kubectl'] });
 * @throws {ScreencastError} What {@link probe} throws, `output-refused`, `download-failed` or `speech-failed`.
 */
export async function transcribe(recording: string, options: TranscribeOptions = {}): Promise<TranscribeResult> {
  const { output, audioTracks, force, ...settings } = parseOrThrow(schema, { ...options, recording });
  const source = path.resolve(recording);
  const file = path.resolve(output ?? beside(source, 'srt'));
  const speech = await resolveSpeech(settings, process.cwd());
  await guard(file, source, force);
  return withSession(options, async (session) => {
    const edits: Edit[] = [{ kind: 'captions', cues: [], transcripts: [{}] }];
    if (audioTracks) edits.push({ kind: 'audioTracks', tracks: audioTracks });
    const clip = await openHeard(source, edits, session);
    await tryWriting(file);
    const heard = await captionClips([clip], speech, session);
    const [{ words: exact = [], language } = {}] = heard.flatMap(({ spec }) => clipTranscripts(spec));
    const words = exact.map(({ text, from, to }) => ({
      text,
      from: Number(from.toFixed(3)),
      to: Number(to.toFixed(3)),
    }));
    const masks = words.filter(({ text }) => text.includes(maskText)).map(({ from }) => formatTime(from));
    if (masks.length > 0)
      session.note(`What is said at ${masks.join(', ')} looks secret, so it is masked. The sound still has it.`);
    const kept = beside(source, 'json');
    if (kept !== file && (await holdsWords(kept)))
      session.note(
        `${displayPath(file)} has the speech as it was recognised, without any corrections in ${displayPath(kept)}.`,
      );
    const cues = cuesFromWords(words, { language, within: { from: 0, to: clip.source.facts.duration } });
    // Recognising took time, in which the file may have come.
    await guard(file, source, force);
    await writeFileAtomic(file, formatOf(file)?.({ words, cues }) ?? '');
    return { file, language, words, notes: session.notes };
  });
}
