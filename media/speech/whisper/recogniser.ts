import { badInput } from '../../errors.js';
import type { WhisperConfig } from './config.js';
import { decodeGreedily, probabilities } from './decode.js';
import type { Model } from './model.js';
import { spellTerms } from './terms.js';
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
  private readonly allowed: Uint8Array;

  constructor(model: Model, config: WhisperConfig, vocabulary: Vocabulary) {
    [this.model, this.config, this.vocabulary] = [model, config, vocabulary];
    this.allowed = new Uint8Array(vocabulary.end).fill(1);
    for (const token of config.suppress_tokens) this.allowed[token] = 0;
  }

  async hear(samples: Float32Array, hints: Hints): Promise<Heard> {
    const { model, config, vocabulary, allowed } = this;
    const { special, end } = vocabulary;
    const encoded = await model.listen(samples);
    const started = await model.advance(encoded, [special('startoftranscript')]);
    const chanceOf = probabilities(started.logits);
    const { language, certainty } = this.chooseLanguage(chanceOf, hints.language);
    const task = [...(config.lang_to_id ? [special(language), special('transcribe')] : []), special('notimestamps')];
    const plain = await model.advance(started, task);
    // Without speech, Whisper says so, or starts a remark such as [Music] with a token that we then forbid.
    const first = probabilities(plain.logits);
    const remark = config.suppress_tokens.reduce((sum, token) => sum + first(token), 0);
    const speech = (1 - chanceOf(special('nospeech', 'nocaptions'))) * (1 - remark);
    const nothing = { words: [], language, certainty: 0 };
    const rules = { allowed, end, limit: config.max_target_positions };
    // Terms make it sure of itself even in music, so they play no part in that decision.
    const unprompted =
      speech < 0.6 ? await decodeGreedily(model, plain, { ...rules, limit: plain.length + 40 }) : undefined;
    if (unprompted && (speech < 0.05 || unprompted.confidence < -0.6 - speech)) return nothing;
    const prompt = vocabulary.encode(` ${hints.terms.join(', ')}.`).slice(0, promptTokens);
    const ready =
      hints.terms.length === 0
        ? plain
        : await model.advance(encoded, [special('startofprev'), ...prompt, special('startoftranscript'), ...task]);
    const { tokens, attention } = await decodeGreedily(model, ready, rules);
    const words = timeWords(vocabulary.words(tokens), attention, samples);
    return {
      words: spellTerms(words, hints.terms, (word) => vocabulary.encode(` ${word}`).length === 1),
      language,
      certainty,
    };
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
