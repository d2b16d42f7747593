import { quote } from '../../../fields/index.js';
import type { Found } from '../../../media/browser/elements/index.js';
import type { Use } from '../../../media/browser/target.js';
import type { Target, TourStep } from '../../model/index.js';
import type { Stage } from './stage.js';

/** Why a step failed. `sought` is set where the page's nearest texts would help. */
export class StepFailure extends Error {
  constructor(
    message: string,
    readonly sought?: { text: string; use: Use },
  ) {
    super(message);
  }
}

export const targetName = (target: Target): string =>
  ('css' in target ? `{ css: ${quote(target.css)} }` : quote(target.text)) +
  (target.near ? ` near ${targetName(target.near)}` : '');

/** A step as it is played. */
export class Cue<Step extends TourStep = TourStep> {
  readonly notes: string[] = [];
  private markedAt?: number;
  private unmarked = false;

  constructor(
    readonly stage: Stage,
    readonly step: Step,
    readonly next?: TourStep,
  ) {}

  get timeout(): number {
    return this.step.timeout ?? this.stage.tour.timeout;
  }

  /** From now on, what the step draws may show at this element. */
  async mark(found: Found | undefined): Promise<void> {
    if (this.step.linger === undefined || !found || this.unmarked) return;
    this.markedAt ??= this.stage.log.time;
    await this.stage.mark(found);
  }

  /** Ends it, as the step takes effect, after which something else may be at that place. */
  unmark(): Promise<void> {
    this.unmarked = true;
    return this.stage.mark(undefined);
  }

  /** Pauses for these seconds, or until what the step draws has had its time. */
  async linger(least: number): Promise<void> {
    const { markedAt, step, stage } = this;
    await stage.beat(least);
    if (markedAt === undefined) return;
    const left = (): number => markedAt + (step.linger ?? 0) - stage.log.time;
    while (stage.framesIn(left()) > 0 && stage.showsMark)
      await stage.hold(Math.max(1 / stage.tour.fps, Math.min(0.5, left())));
    if (left() > 0.5)
      this.notes.push('Its element goes away too soon for what is drawn at it. Mark something that stays longer.');
  }
}

export type CueOf<Kind extends TourStep['kind']> = Cue<Extract<TourStep, { kind: Kind }>>;
