import { badInput } from '../../errors.js';
import type { WhisperConfig } from './config.js';
import { decodeGreedily, probabilities, type Rules } from './decode.js';
import type { Model, State } from './model.js';
import { spellTerms, takeTerms } from './terms.js';
import type { Vocabulary } from './vocabulary.js';
import { type TimedWord, timeWords } from './word-times.js';

export interface Hints {
  /** A BCP 47 tag. By default it is detected. */
  language?: string;
  terms: readonly string[];
}

/** What one window holds. */
export interface Heard {
  words: TimedWord[];
  language: string;
  /** The probability of that language. */
  certainty: number;
}

/** Whisper takes this many tokens of earlier text, and writes as many. */
const promptTokens = 223;

/** Where Whisper's code for a language is not the web's. */
const ownCodes: Record<string, string> = { nb: 'no', jv: 'jw', fil: 'tl' };

export class Recogniser {
  private readonly model: Model;
  private readonly config: WhisperConfig;
  private readonly vocabulary: Vocabulary;
  private readonly rules: Rules;

  constructor(model: Model, config: WhisperConfig, vocabulary: Vocabulary) {
    [this.model, this.config, this.vocabulary] = [model, config, vocabulary];
    const { end, special } = vocabulary;
    const allowed = new Uint8Array(end).fill(1);
    for (const token of config.suppress_tokens) allowed[token] = 0;
    this.rules = { allowed, end, firstTime: special('notimestamps') + 1, limit: config.max_target_positions - 1 };
  }

  async hear(samples: Float32Array, { language: given, terms }: Hints): Promise<Heard> {
    const { model, config, vocabulary, rules } = this;
    const { special } = vocabulary;
    const [encoded, start] = [await model.listen(samples), special('startoftranscript')];
    const started = await model.advance(encoded, [start]);
    const chanceOf = probabilities(started.logits);
    const { language, certainty } = this.chooseLanguage(chanceOf, given);
    const task = config.lang_to_id ? [special(language), special('transcribe')] : [];
    const ready = task.length > 0 ? await model.advance(started, task) : started;
    const untimed = await model.advance(ready, [special('notimestamps')]);
    if (!(await this.holdsSpeech(1 - chanceOf(special('nospeech', 'nocaptions')), ready, untimed)))
      return { words: [], language, certainty: 0 };

    const read = async (from: State): Promise<TimedWord[]> => {
      const { tokens } = await decodeGreedily(model, from, rules);
      if (tokens.length === 0) return [];
      // Attention follows the speech best where the text has no times in it. Those times are often seconds off.
      const attention = [...untimed.attention, ...(await model.advance(untimed, tokens)).attention];
      const isCommon = (word: string): boolean => vocabulary.encode(` ${word}`).length === 1;
      return spellTerms(timeWords(vocabulary.words(tokens), attention, samples), terms, isCommon);
    };
    const plain = await read(ready);
    if (plain.length === 0) return { words: [], language, certainty: 0 };
    if (terms.length === 0) return { words: plain, language, certainty };
    const prompt = [special('startofprev'), ...vocabulary.encode(` ${terms.join(', ')}.`).slice(0, promptTokens)];
    const prompted = await read(await model.advance(encoded, [...prompt, start, ...task]));
    return { words: takeTerms(plain, prompted, terms), language, certainty };
  }

  /**
   * Whisper invents words for music and noise, but gives itself away: it expects no speech, or would rather write a remark
   * such as [Music], and then it is unsure of its words.
   */
  private async holdsSpeech(expected: number, ready: State, untimed: State): Promise<boolean> {
    const chanceOf = probabilities(untimed.logits);
    const speech = expected * (1 - this.config.suppress_tokens.reduce((sum, token) => sum + chanceOf(token), 0));
    // In trials, speech scored 0.5 or more, even under music, and other sound 0.25 or less.
    if (speech >= 0.4 || speech < 0.1) return speech >= 0.4;
    const { tokens, confidence } = await decodeGreedily(this.model, ready, { ...this.rules, limit: ready.length + 30 });
    return tokens.length > 3 && confidence > -0.7;
  }

  private chooseLanguage(chanceOf: (token: number) => number, given?: string): Omit<Heard, 'words'> {
    const known = this.config.lang_to_id ?? { '<|en|>': 0 };
    if (given || !this.config.lang_to_id) {
      const [main = ''] = (given ?? 'en').split('-');
      const language = ownCodes[main] ?? main;
      if (`<|${language}|>` in known) return { language, certainty: 1 };
      throw badInput(
        `The speech model does not know the language "${given}". It knows ${Object.keys(known)
          .map((name) => name.slice(2, -2))
          .join(', ')}.`,
      );
    }
    const chances = Object.entries(known).map(([name, token]) => ({ name, chance: chanceOf(token) }));
    const best = chances.reduce((a, b) => (b.chance > a.chance ? b : a));
    return {
      language: best.name.slice(2, -2),
      certainty: best.chance / chances.reduce((sum, { chance }) => sum + chance, 0),
    };
  }
}
