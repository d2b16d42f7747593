import type { ProjectChange } from '../../changes/schema.js';
import type { AddableFiles, ProjectView } from '../../protocol.js';
import { acceptView, connected, message, status, unsaved, view } from './store.js';

export function say(text: string, error = false): void {
  message.value = { text, error };
}

export function clearMessage(): void {
  message.value = undefined;
}

export function followServer(): void {
  const events = new EventSource('events');
  events.addEventListener('view', ({ data }) => acceptView(JSON.parse(data)));
  events.addEventListener('status', ({ data }) => {
    status.value = JSON.parse(data);
  });
  for (const name of ['open', 'error'])
    events.addEventListener(name, () => {
      connected.value = name === 'open';
    });
  addEventListener('beforeunload', (event) => unsaved.value > 0 && event.preventDefault());
}

let queue: Promise<unknown> = Promise.resolve();

/** Posts after all earlier requests, so that quick keys take effect in their order. */
export function post<T>(
  address: string,
  body: () => unknown = () => ({}),
  onAnswer?: (answer: T) => void,
): Promise<T | undefined> {
  const attempt = async (): Promise<T | undefined> => {
    const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body()) };
    const response = await fetch(address, request).catch(() => undefined);
    if (response?.ok) {
      const answer: T = await response.json();
      onAnswer?.(answer);
      return answer;
    }
    say((await response?.text()) ?? 'That was not done, because the editor is disconnected.', true);
    return undefined;
  };
  const done = queue.then(attempt).catch(() => undefined);
  queue = done;
  return done;
}

/** The revision that our own last change left, while more of ours wait behind it. */
let ownRevision = '';

/** Saves a change. True if it was made. */
export async function send(change: ProjectChange): Promise<boolean> {
  if (unsaved.value === 0) ownRevision = view.value.revision;
  unsaved.value += 1;
  clearMessage();
  const answer = await post<{ refusal?: string; view: ProjectView }>(
    'change',
    () => ({ change, revision: ownRevision }),
    ({ refusal, view: next }) => {
      if (!refusal) ownRevision = next.revision;
      acceptView(next);
    },
  );
  unsaved.value -= 1;
  if (answer?.refusal) say(answer.refusal, true);
  return answer !== undefined && !answer.refusal;
}

export async function listFiles(): Promise<AddableFiles> {
  return (await fetch('files')).json();
}
