import { limits } from '../../../../media/limits.js';
import type { Activity } from '../../../../media/processes/processes.js';
import type { TerminalChange, TerminalEvent } from '../../../../media/terminal/recording.js';
import { Animation } from './animation.js';
import { pauseRounder } from './round-pause.js';
import { realSeconds, WaitMeter } from './wait-meter.js';

/** What the clock needs to know of a terminal. */
export interface Watched {
  look(): Promise<Activity>;
  atPrompt(): boolean;
  /** Throws if the take cannot go on. */
  check(): void;
  /** Hears that programs have worked for so many seconds that the clock no longer waits for them. */
  onRestless(seconds: number): void;
}

export interface Condition {
  holds(): boolean;
  timeout: number;
}

/** So much output at once means that its writer waits for us, not for a timer. */
const floodLength = 1000;

/**
 * A script's time. It passes while programs wait, and stands still while they work, so the speed of the machine does not
 * show. While a program animates, it is real time.
 */
export class ScriptClock {
  readonly events: TerminalEvent[] = [];
  /** The time that the script's steps have reached. The terminal lags behind it until `catchUp`. */
  due = 0;
  /** The time of the last key or output. */
  stamp = 0;
  /** The terminal's time as measured, and what it was when a process last ran. */
  private now = 0;
  private ranAt = 0;
  private unstamped: TerminalEvent[] = [];
  private firstOutputAt: number | undefined;
  /** The seconds of the quickest look. Where that takes a program, waiting processes are looked at less often. */
  private lookCost = 0.02;
  private looksWithOutput = 0;
  private alone = false;
  private restless = false;
  /** The last key, until its answer is complete. */
  private key: { at: number; atPrompt: boolean; echoes: boolean; answered: boolean } | undefined;
  private afterKey = true;
  private wake: (() => void) | undefined;
  private readonly animation = new Animation();
  private readonly meter = new WaitMeter();
  private readonly round = pauseRounder();

  constructor(private readonly watched: Watched) {}

  record(change: TerminalChange): void {
    const event = { ...change, time: this.stamp };
    this.events.push(event);
    this.unstamped.push(event);
    this.firstOutputAt ??= realSeconds();
    this.wake?.();
  }

  /** Ends a wait early, so that `check` is asked. */
  interrupt(): void {
    this.wake?.();
  }

  /** Call it as a key is sent. Its answer shows at once, however long it takes. */
  keySent(text: string): void {
    const atPrompt = this.watched.atPrompt();
    this.stamp = this.ranAt = this.due;
    this.now = Math.min(Math.max(this.now, this.due), this.due + 0.05);
    this.key = { at: realSeconds(), atPrompt, echoes: atPrompt && /^(\P{Cc}|\r)+$/u.test(text), answered: false };
    this.afterKey = true;
    if (!this.animation.active) this.animation.reset();
  }

  /**
   * Lets the terminal run up to `due`, and on until a condition holds. Gives false if that times out. With `hurry`, an idle
   * shell is not waited for. Otherwise pauses also pass in real time, for the sake of servers and daemons that we cannot see.
   */
  async catchUp({ condition, hurry }: { condition?: Condition; hurry?: boolean } = {}): Promise<boolean> {
    const [latest, patience] = [
      this.due + (condition?.timeout ?? 0),
      Math.max(limits.settleSeconds, condition?.timeout ?? 0),
    ];
    let [holds, appearedAt] = [condition?.holds() ?? true, Number.NaN];
    for (;;) {
      this.watched.check();
      const realTime = this.isRealTime;
      const { settled } = this;
      const idle = settled && this.alone && this.watched.atPrompt();
      if (idle && hurry) this.now = Math.max(this.now, this.due);
      // Text that came and went while the clock stood still was there for a viewer of a real terminal.
      const met = holds || appearedAt >= (idle ? 0 : this.due - 0.1);
      if ((settled || realTime) && this.now >= (met ? this.due : latest) - 0.0005) {
        this.due = Math.max(this.due, this.stamp);
        return met;
      }
      const left = (met ? this.due : latest) - this.now;
      const resting = Math.min(left, Math.max(0.01, 5 * this.lookCost));
      await this.nap(idle ? left : settled || realTime ? resting : this.key && this.meter.calm > 0 ? 0.001 : 0.003);
      await this.tick(holds ? Math.max(this.due, this.stamp) : latest, patience);
      const before: boolean = holds;
      holds = condition?.holds() ?? true;
      if (holds && !before) appearedAt = this.stamp;
    }
  }

  private async nap(length: number): Promise<void> {
    // Long work is looked at less often, and a flood is read in large pieces.
    const least = this.meter.calm > 0 ? 0 : this.meter.worked > 1 ? 0.02 : 0.002;
    if (least === 0 && this.unstamped.length > 0) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, 1000 * Math.min(1, Math.max(least, length)));
      if (least === 0)
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
    });
    this.wake = undefined;
  }

  /** Looks at the processes, moves the clock, and gives the new output its time, which is `latest` at most. */
  private async tick(latest: number, patience: number): Promise<void> {
    const { animation, meter } = this;
    const started = realSeconds();
    const activity = await this.watched.look();
    this.lookCost = Math.min(this.lookCost, realSeconds() - started);
    const fresh = this.unstamped.splice(0);
    const length = fresh.reduce((sum, event) => sum + (event.kind === 'output' ? event.text.length : 0), 0);
    const { real, waited, paced, own } = meter.measure(activity, this.firstOutputAt, length >= floodLength);
    [this.firstOutputAt, this.alone] = [undefined, activity.alone];
    this.looksWithOutput = fresh.length > 0 ? this.looksWithOutput + 1 : 0;
    this.now += this.restless ? real : animation.active ? paced : waited;
    // Output can reach us late, so it gets the time at which its writer ran.
    if (activity.ran !== false || meter.calm === 0 || this.now - this.ranAt > 0.5) this.ranAt = this.now;
    if (fresh.length > 0 && (!this.key || this.isRealTime)) this.moveStamp(latest);
    for (const event of fresh) event.time = this.stamp;
    this.followKey(fresh.length > 0, activity.ran === true);

    if (this.watched.atPrompt() && this.alone) animation.reset();
    else if (animation.observe(fresh, paced, own)) {
      this.stamp = animation.restorePace(latest);
      this.now = Math.max(this.now, this.stamp);
    }
    if (animation.active) meter.progressShown();
    if (!this.restless && meter.worked > patience) this.watched.onRestless(patience);
    this.restless = meter.worked > patience || (this.restless && meter.calm < 2);
  }

  /** More output may be on its way after a look that found some, unless a program writes at every look. */
  private get settled(): boolean {
    const isQuiet = this.unstamped.length === 0 && (this.looksWithOutput === 0 || this.looksWithOutput > 10);
    return isQuiet && !this.key && this.meter.calm >= 2;
  }

  private get isRealTime(): boolean {
    return this.animation.active || this.restless;
  }

  private moveStamp(latest: number): void {
    const pause = this.ranAt - this.stamp;
    // Many programs answer a key at their next tick of 60 a second.
    if (pause < (this.afterKey ? 0.025 : 0.012)) return;
    const rounded = this.stamp + this.round(pause);
    this.now += rounded - this.ranAt;
    this.ranAt = rounded;
    this.stamp = Math.max(this.stamp, Math.min(rounded, latest));
    this.afterKey = false;
  }

  /**
   * A key takes a moment to reach its program, and its answer a moment to reach us. So calm counts only after its echo, or where
   * it may have none, once its program has run.
   */
  private followKey(wrote: boolean, ran: boolean): void {
    const { key } = this;
    if (!key) return;
    if (!key.answered && (wrote || (ran && !key.atPrompt))) {
      key.answered = true;
      this.meter.keyAnswered();
      if (key.atPrompt) this.now = this.ranAt = this.stamp;
    }
    const overdue = realSeconds() - key.at > (key.echoes && !key.answered ? 2 : 0.1);
    if (this.isRealTime || (this.meter.calm >= 2 && (overdue || (key.answered && !wrote)))) this.key = undefined;
  }
}
