import { withGlobal } from '@sinonjs/fake-timers';

// The page's timers, dates and animation frames, which move only when they are told to.

/** Milliseconds between animation frames, as on most screens. Some animations count frames. */
const refresh = 1000 / 60;

const realFrame = requestAnimationFrame.bind(window);
const realTimeout = setTimeout.bind(window);
const RealChannel = MessageChannel;
export const realNow = performance.now.bind(performance);

const faked = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'Intl', 'Temporal'] as const;
const timers = withGlobal(window as unknown as Record<string, unknown>);
const clock = timers.install({ now: Date.now(), toFake: faked.filter((name) => name in timers.timers) });

const frameCallbacks = new Map<number, FrameRequestCallback>();
let [now, ticked, lastId, ran] = [0, 0, 0, false];

export const pageNow = (): number => now;
export const setDate = (date: number): void => clock.setSystemTime(Math.round(date));

function run(callback: () => unknown): void {
  ran = true;
  try {
    callback();
  } catch (error) {
    reportError(error);
  }
}

const reporting =
  (schedule: typeof window.setTimeout) =>
  (handler: TimerHandler, delay?: number, ...args: unknown[]): number => {
    const call = (): unknown =>
      Reflect.apply(typeof handler === 'function' ? handler : Function(handler), window, args);
    // An interval of no time would never let the clock move.
    return schedule(() => run(call), Math.max(1, Number(delay) || 0));
  };
const later = reporting(window.setTimeout);

Object.assign(window, {
  setTimeout: later,
  setInterval: reporting(window.setInterval),
  requestAnimationFrame(callback: FrameRequestCallback): number {
    lastId += 1;
    frameCallbacks.set(lastId, callback);
    return lastId;
  },
  cancelAnimationFrame: (id: number) => void frameCallbacks.delete(id),
  requestIdleCallback(callback: IdleRequestCallback): number {
    // The time that remains must run out, or a loop that fills it would never end.
    let left = 50;
    return later(() => callback({ didTimeout: false, timeRemaining: () => Math.max(0, left--) }), refresh);
  },
  cancelIdleCallback: window.clearTimeout,
});
performance.now = pageNow;
Object.defineProperty(Event.prototype, 'timeStamp', { get: pageNow });

/** Lets the promises that a callback resolved go on. A task in between would let the network in at no fixed time. */
async function microtasks(): Promise<void> {
  for (let turn = 0; turn < 40; turn += 1) await undefined;
}

/** Runs all that falls due in this many milliseconds, and gives whether there was any. */
export async function runTimers(elapsed: number): Promise<boolean> {
  const end = now + elapsed;
  let any = false;
  const settle = async (): Promise<void> => {
    if (ran) await microtasks();
    [any, ran] = [any || ran, false];
  };
  while (now < end - 1e-6) {
    const frameEnd = Math.min(end, now + refresh);
    while (ticked + 1 <= frameEnd + 1e-6) {
      ticked += 1;
      now = Math.max(now, ticked);
      clock.tick(1);
      if (ran) await settle();
    }
    now = frameEnd;
    for (const [id, callback] of [...frameCallbacks]) {
      if (frameCallbacks.delete(id)) run(() => callback(now));
      await settle();
    }
  }
  return any;
}

/** Lets the tasks run that the page has queued, such as React's. */
export function tasks(): Promise<void> {
  const { port1, port2 } = new RealChannel();
  let left = 5;
  return new Promise((resolve) => {
    port1.onmessage = () => {
      left -= 1;
      if (left > 0) return port2.postMessage(0);
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** Waits until the browser has drawn, which is when it calls observers and sends scroll events. A hidden tab never does. */
export const drawn = (): Promise<unknown> =>
  new Promise((resolve) => {
    realFrame(resolve);
    realTimeout(resolve, 2000);
  });
