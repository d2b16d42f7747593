import { setTimeout } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import { foundOf } from '../../../../media/browser/elements/index.js';
import type { Cue } from '../cue.js';
import { glide, moveMouse, pointerAt, showPress } from '../hand.js';
import { pauses } from '../pace.js';
import { bringIntoView, given } from '../reach.js';
import type { Stage } from '../stage.js';
import { typeText } from './typing.js';

// A module gets Playwright's page behind a proxy, which films what each call does.

const clicking = new Set(['click', 'dblclick', 'tap', 'check', 'uncheck', 'setChecked']);
const pointing = new Set([
  ...clicking,
  'hover',
  'fill',
  'clear',
  'type',
  'pressSequentially',
  'selectOption',
  'dragTo',
]);
const acting = new Set([
  ...pointing,
  'press',
  'insertText',
  'setInputFiles',
  'goto',
  'reload',
  'goBack',
  'goForward',
  'wheel',
  'up',
]);

const isLocator = (value: object): value is Locator => 'elementHandle' in value;
const isPage = (value: object): value is Page => 'mainFrame' in value;
const isDriven = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && ('locator' in value || 'insertText' in value || 'wheel' in value);

/** Runs the page's clock, unfilmed, while a call waits for the page. So its real length never changes the video's. */
async function during<T>(stage: Stage, call: Promise<T>): Promise<T> {
  const done = call.then(
    () => true,
    () => true,
  );
  for (let grace = 300; !(await Promise.race([done, setTimeout(grace, false)])); grace = 1000 / stage.tour.fps)
    await stage.advance();
  return call;
}

/** A promise that knows whether anyone has waited for it. */
class Watched<T> extends Promise<T> {
  isAwaited = false;

  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<A = T, B = never>(
    done?: ((value: T) => A | PromiseLike<A>) | null,
    failed?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(done, failed);
  }
}

export class Driver {
  private readonly failed: [Watched<unknown>, unknown][] = [];
  private readonly raw = new WeakMap<object, object>();
  /** Calls are filmed one at a time. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly cue: Cue) {}

  wrap<T>(value: T): T {
    if (Array.isArray(value) && value.some(isDriven)) return value.map((each) => this.wrap(each)) as T;
    if (!isDriven(value)) return value;
    const proxy = new Proxy(value, {
      get: (owner, name) => {
        const member: unknown = Reflect.get(owner, name);
        if (typeof member !== 'function' || typeof name !== 'string' || name === 'constructor' || name.startsWith('_'))
          return this.wrap(member);
        return (...args: unknown[]) =>
          this.call(
            owner,
            name,
            args.map((each) => this.raw.get(Object(each)) ?? each),
          );
      },
    });
    this.raw.set(proxy, value);
    return proxy;
  }

  private call(owner: object, name: string, args: unknown[]): unknown {
    const { stage } = this.cue;
    const run = (): Promise<unknown> => Reflect.get(owner, name).apply(owner, args);
    const filmed = acting.has(name) || name === 'waitForTimeout' || name === 'move';
    // The call is made later, so its place in the module is taken now.
    const { stack } = new Error();
    const located = (error: Error): never => {
      throw Object.assign(error, { stack, message: error.message.replace(/^locator\.waitFor/, `locator.${name}`) });
    };
    const handed = (call: Promise<unknown>): Promise<unknown> =>
      this.handOut(call.then((value) => this.wrap(value), located));
    if (filmed) return handed(this.inTurn(() => this.film(owner, name, args, run)));
    const result: unknown = run();
    if (!(result instanceof Promise)) return this.wrap(result);
    // A wait for an event is started before the action that causes it, so it must not hold the turn.
    if (/^waitFor(Event|Response|Request|Navigation|URL)$/.test(name)) return handed(result);
    result.catch(String);
    return handed(this.inTurn(() => during(stage, result)));
  }

  /** A call that fails with no `await` on it fails the step, where Node would end the process. */
  private handOut(call: Promise<unknown>): Promise<unknown> {
    const promise = new Watched<unknown>((resolve) => resolve(call));
    Promise.prototype.then.call(promise, undefined, (error: unknown) => this.failed.push([promise, error]));
    return promise;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(String);
    return result;
  }

  /** Keeps the page running until the module has ended, even while it waits for something that is not ours. */
  async accompany(module: Promise<unknown>): Promise<void> {
    const done = module.then(
      () => true,
      () => true,
    );
    for (
      let [seen, pause] = [this.turn, 500];
      !(await Promise.race([done, setTimeout(pause, false)]));
      seen = this.turn
    ) {
      const isIdle = seen === this.turn;
      await (isIdle ? this.inTurn(() => this.cue.stage.advance()) : this.turn);
      pause = isIdle ? 1000 / this.cue.stage.tour.fps : 500;
    }
    await module.finally(() => this.turn.then(() => setTimeout(0)));
    for (const [promise, error] of this.failed) if (!promise.isAwaited) throw error;
  }

  private async approach(locator: Locator): Promise<void> {
    const { stage } = this.cue;
    const handle = await during(
      stage,
      locator.waitFor().then(() => locator.elementHandle()),
    );
    const found = handle && (await bringIntoView(this.cue, given(await foundOf(handle), String(locator))));
    const { point } = (await found?.place()) ?? {};
    if (point) await glide(stage, point).then(() => stage.beat(pauses.aim));
  }

  private async film(owner: object, name: string, args: unknown[], run: () => Promise<unknown>): Promise<unknown> {
    const { stage } = this.cue;
    const [first, second] = args;
    if (name === 'waitForTimeout') return stage.hold(Number(first) / 1000);
    if ('wheel' in owner && typeof first === 'number' && name !== 'wheel')
      await glide(stage, { x: first, y: Number(second) });
    if (name === 'move') return undefined;
    const locator = isLocator(owner)
      ? owner
      : isPage(owner) && pointing.has(name)
        ? owner.locator(String(first)).first()
        : undefined;
    if (locator && pointing.has(name)) await this.approach(locator);
    if (clicking.has(name)) await showPress(stage, () => stage.tick());
    const text = String(isPage(owner) ? second : first);
    const from = stage.log.time;
    let result: unknown;
    if (name === 'type' || name === 'pressSequentially') {
      await locator?.focus();
      await typeText(stage, text);
    } else result = await during(stage, run());
    if (/^(type|pressSequentially|fill)$/.test(name)) stage.log.typed(from);
    if (name === 'press')
      stage.log.press(
        text.split(/\+(?!$)/).map((key) => key.replace(/^(Arrow|Key|Digit)(?=.)/, '').replace(/^Control.*/, 'Ctrl')),
      );
    if (name === 'dragTo') await moveMouse(stage, pointerAt(stage));
    await stage.rest();
    await stage.beat(pauses.after);
    return result;
  }
}
