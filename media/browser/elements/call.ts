import { readFileSync } from 'node:fs';
import type { ElementHandle, Frame } from 'playwright-core';
import { shippedFile } from '../../files/shipped.js';
import type { PageApi } from './protocol.js';

type Api = PageApi<ElementHandle>;
type Scope = Record<symbol, Record<string, (...args: unknown[]) => unknown> | undefined>;

let source: string | undefined;
/** Each document numbers its elements from a start of its own, so that a stale id finds nothing. */
let documents = 0;

const wentAway = /context|detached|closed|navigat|disposed|adopt element|no (node|object) |does not belong/i;

/** Gives undefined if the work failed because its frame navigated or went away. */
export async function unlessGone<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Error && wentAway.test(error.message.split('\n')[0] ?? '')) return undefined;
    throw error;
  }
}

/** Calls a function of the frame's script. DevTools evaluates the script, so no policy of the page can refuse it. */
export function call<Name extends keyof Api>(
  frame: Frame,
  name: Name,
  ...args: Parameters<Api[Name]>
): Promise<ReturnType<Api[Name]> | undefined> {
  const attempt = () =>
    frame.evaluate(
      ([key, values]) => {
        const api = (globalThis as unknown as Scope)[Symbol.for('screencast.elements')];
        return api && { value: api[key]?.(...values) };
      },
      [name, args] as [string, unknown[]],
    );
  const inject = async () => {
    source ??= readFileSync(shippedFile('dist/page/elements.js'), 'utf8');
    await frame.evaluate(`((firstId) => {${source}\n})(${++documents * 1e7})`);
    return attempt();
  };
  return unlessGone(attempt().then(async (answer) => (answer ?? (await inject()))?.value as ReturnType<Api[Name]>));
}

export async function handleOf(frame: Frame, id: number): Promise<ElementHandle | undefined> {
  const handle = await unlessGone(
    frame.evaluateHandle(
      (key) => (globalThis as unknown as Scope)[Symbol.for('screencast.elements')]?.element?.(key),
      id,
    ),
  );
  return handle?.asElement() ?? undefined;
}
