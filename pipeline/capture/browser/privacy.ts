import { badInput } from '../../../media/errors.js';
import { hashData } from '../../../media/hash.js';
import type { PageFinding, Tour, Watched } from '../../model/index.js';

interface Span {
  from: number;
  to: number;
}

/** Finds what is secret or asked for in a page's text. The scan's rules are a layer above, so they are handed in. */
export type Search = (
  text: string,
  watched: Omit<Watched, 'css'>,
) => (Span & Pick<PageFinding, 'kind' | 'hint' | 'length'> & { wanted?: string })[];

/** What a box on the page holds: a finding, or the value of a variable. */
export type Sight = Omit<PageFinding, 'places'> & { env?: string };

export const sightOf = (id: string): Sight => (id.startsWith('css:') ? { css: id.slice(4) } : JSON.parse(id));

const literal = (text: string): string =>
  text.replace(/[^\p{L}\d\s]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`).replace(/\s+/g, '\\s+');

/** What may stand between a value's letters, once a page or a URL has formatted it. */
const gap = '(?:%[\\da-f]{2}|[^\\p{L}\\d\\n]){0,4}';
/** A value with fewer letters and digits could be a part of any text. */
const distinct = 6;

/** A value as a page or a log may write it: whole, spaced out as a card's number is, or cut short by an ellipsis. */
function patternOf(value: string): RegExp {
  const written = value.trim();
  const forms = [written, encodeURIComponent(written), JSON.stringify(written).slice(1, -1)].map(literal);
  const letters = written.match(/[\p{L}\d]/gu)?.slice(0, 200) ?? [];
  if (letters.length < distinct) return new RegExp(`(?<![\\p{L}\\d])(?:${forms.join('|')})(?![\\p{L}\\d])`, 'giu');
  const rest = letters
    .slice(distinct)
    .reduceRight((after, letter) => `(?:\\s?(?:…|\\.{3})|${gap}${letter}${after})`, '');
  return new RegExp([...forms, letters.slice(0, distinct).join(gap) + rest].join('|'), 'giu');
}

/** Keeps the values of a tour's variables, and what its clip redacts, out of what the take leaves behind. */
export class Privacy {
  private readonly variables = new Map<string, { value: string; pattern: RegExp }>();

  /** Fails if a variable is not set, before anything has started. */
  constructor(
    private readonly tour: Tour,
    private readonly search: Search,
  ) {
    for (const step of [...tour.setup, ...tour.steps]) {
      if (step.kind !== 'type' || !('env' in step.value)) continue;
      const [name, value] = [step.value.env, process.env[step.value.env]];
      if (!value?.trim())
        throw badInput(
          `The step on line ${step.at.line} types the variable ${name}, which is ${value === undefined ? 'not set' : 'empty'}. Set it, and build again.`,
        );
      this.variables.set(name, { value, pattern: patternOf(value) });
    }
  }

  valueOf(name: string): string {
    return this.variables.get(name)?.value ?? '';
  }

  /** Whether the page's text must be read at all. */
  get readsText(): boolean {
    const { texts, secrets } = this.tour.watched;
    return this.variables.size > 0 || texts.length > 0 || secrets;
  }

  /** Each match has its {@link Sight} as its id. */
  find(text: string, secrets = this.tour.watched.secrets): (Span & { id: string })[] {
    const typed = [...this.variables].flatMap(([env, { pattern }]) =>
      [...text.matchAll(pattern)].map(({ index, 0: match }) => ({ from: index, to: index + match.length, env })),
    );
    const found = this.search(text, { ...this.tour.watched, secrets })
      // Not even a hint of a variable's value is kept.
      .map((hit) => (typed.some(({ from, to }) => from < hit.to && hit.from < to) ? { ...hit, hint: '…' } : hit))
      .map(({ wanted, ...hit }) => ({ ...hit, textHash: wanted && hashData(wanted) }));
    return [...typed, ...found].map(({ from, to, ...sight }) => ({ from, to, id: JSON.stringify(sight) }));
  }

  mask(text: string, secrets?: boolean): string {
    const spans = this.find(text, secrets);
    return text.replace(/./g, (unit, at: number) => (spans.some(({ from, to }) => from <= at && at < to) ? '•' : unit));
  }
}
