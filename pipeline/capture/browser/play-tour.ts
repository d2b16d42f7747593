import type { BrowserContext, Page } from 'playwright-core';
import type { Unclocked } from '../../../media/browser/page-clock.js';
import { ScreencastError, throwIfAborted } from '../../../media/errors.js';
import { formatTime, type TourStep } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';
import { Cue, StepFailure } from './cue.js';
import { answerDialog } from './dialogs.js';
import { stepFailed } from './failure.js';
import type { Film } from './film.js';
import { pauses } from './pace.js';
import { PageLoads } from './page-loads.js';
import type { Stage } from './stage.js';
import { playStep } from './steps/by-kind.js';
import { visit } from './steps/pages.js';
import { TakeLog } from './take-log.js';

/** `step` counts in the tour's `steps`. Lines may move while a take stays fresh, so none is stored. */
export interface TakeNote {
  step?: number;
  text: string;
}

/** Seconds of real time, beyond a step's own waits, after which a page that gives no frame is taken to hang. */
const hangSeconds = 70;

const unclockedNotes: Record<string, string> = {
  'animated image': 'A GIF or an SVG with animation elements is in view, and stands still in the video.',
  'streamed video': 'A video on the page plays at an uneven speed, because its server does not answer range requests.',
} satisfies Record<Unclocked, string>;

/** Plays a tour's steps on a stage, and turns whatever goes wrong into an error at the step's line. */
export class TourPlayer {
  readonly notes: TakeNote[] = [];
  private readonly loads: PageLoads;
  private readonly failure: Promise<never>;
  private fail!: (error: unknown) => void;
  private cue?: Cue;
  private dialogs = 0;
  private readonly noted = new Set<string>();

  constructor(
    private readonly stage: Stage,
    context: BrowserContext,
    private readonly session: Session,
  ) {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(String);
    context.on('dialog', (dialog) => {
      this.dialogs += 1;
      answerDialog(stage, dialog, this.cue?.step.dialog).catch(this.fail);
    });
    this.loads = new PageLoads(context);
    const crash = (): void =>
      this.stop('The page crashed. It may have run out of memory; try a smaller "size" or "scale".');
    const watch = (page: Page): unknown =>
      page.on('crash', crash).on('download', () => stage.unseen.add('list of downloads'));
    watch(stage.page);
    context.on('page', watch);
  }

  /** Fails the step that is playing. */
  stop(cause: string): void {
    this.fail(new StepFailure(cause));
  }

  private async guarded(cue: Cue, work: () => Promise<void>): Promise<void> {
    const { stage } = this;
    this.cue = cue;
    stage.browser.patience = 1000 * Math.max(cue.timeout, 10);
    stage.aliveAt = performance.now();
    const watchdog = setInterval(() => {
      if (performance.now() - stage.aliveAt > 1000 * hangSeconds + 3 * stage.browser.patience)
        this.stop('The page has stopped answering. One of its scripts may be in an endless loop.');
    }, 1000);
    try {
      await Promise.race([this.failure, stage.browser.passOnDate().then(work)]);
      this.loads.check(stage.page, cue.next?.kind === 'expect' || cue.step.kind === 'expect');
    } catch (error) {
      throwIfAborted(this.session.signal);
      if (error instanceof ScreencastError && error.code !== 'script-failed' && error.code !== 'invalid-input')
        throw error;
      if (typeof Object(error).syscall === 'string') throw error;
      throw await stepFailed(stage, cue.step.at, error as Error, this.loads.troubles);
    } finally {
      clearInterval(watchdog);
    }
  }

  private async play(step: TourStep, next: TourStep | undefined): Promise<string[]> {
    const { stage } = this;
    const [cue, dialogs] = [new Cue(stage, step, next), this.dialogs];
    this.loads.startStep();
    await this.guarded(cue, async () => {
      await playStep(cue);
      if (step.dialog && !(await stage.until(cue.timeout, async () => this.dialogs > dialogs || undefined)))
        throw new StepFailure('No dialog opened for this step to answer. Mend the app, or remove "dialog".');
    });
    return this.notesOf(cue);
  }

  /** A cue's own notes, and those about the page that have not been given yet. */
  private notesOf({ notes }: Cue): string[] {
    const { stage, loads, noted } = this;
    const { unseen, film, privacy } = stage;
    const general = [
      ...[...unseen].map(
        (part) => unclockedNotes[part] ?? `The browser's own ${part} opens here, and the video does not show it.`,
      ),
      ...(loads.thrown ? [loads.thrown] : []),
    ];
    unseen.clear();
    if (!film) return [];
    const fresh = general.filter((text) => !noted.has(text) && noted.add(text));
    return [...new Set([...notes, ...fresh])].map((text) => privacy.mask(text, true).slice(0, 400));
  }

  async playAll(url: string, film: Film, onStep: (share: number) => void): Promise<void> {
    const { stage } = this;
    const { at, setup, steps } = stage.tour;
    const whole = (next?: TourStep): Cue => new Cue(stage, { kind: 'goto', url, at }, next);
    const opening = whole(setup[0] ?? steps[0]);
    await this.guarded(opening, () => visit(opening, url));
    for (const [index, step] of setup.entries()) await this.play(step, setup[index + 1]);
    await this.guarded(whole(), async () => {
      if (setup.length > 0) await this.endSetup();
      Object.assign(stage, { film, log: new TakeLog(stage.tour) });
      await stage.hold(steps[0]?.kind === 'wait' || steps[0]?.kind === 'goto' ? 0 : pauses.opening);
    });
    for (const [index, step] of steps.entries()) {
      const taken = { from: index === 0 ? 0 : stage.log.time, to: 0, places: [] };
      stage.log.steps.push(taken);
      for (const text of await this.play(step, steps[index + 1])) this.notes.push({ step: index, text });
      taken.to = stage.log.time;
      onStep((index + 1) / steps.length);
    }
    const closing = steps.length === 0 ? 2 : steps.at(-1)?.kind === 'wait' && film.frames > 0 ? 0 : pauses.closing;
    const end = whole();
    await this.guarded(end, () => stage.hold(closing));
    for (const text of this.notesOf(end)) this.notes.push({ text });
    for (const { env, time } of stage.log.echoes())
      this.notes.push({
        text: `The page's text has the value of ${env} at ${formatTime(time)}, and is covered there. Look for it in other forms.`,
      });
  }

  /** The take starts with the page at rest, and nothing under the pointer. */
  private async endSetup(): Promise<void> {
    const { stage } = this;
    await stage.page.mouse.move(-1, -1);
    Object.assign(stage.pointer, { at: undefined, hidden: false });
    await stage.hold(0.5);
    await stage.rest();
  }
}
