import { change, seen } from './changes.js';
import { drawn, realNow } from './timers.js';
import { afterCalls, hear } from './wrap.js';

// Work that takes real time. The clock stands still for it, so that it ends at the same frame on any machine.

interface Work {
  since: number;
  /** A request's URL without its query. */
  name?: string;
  /** Milliseconds, where it is less than for a request. */
  patience?: number;
}

const pending = new Set<Work>();
/** Requests that outlasted the wait once, such as a long poll. */
const endless = new Set<string | undefined>();

/** Gives the function to call at its end. */
export function begin(about: Omit<Work, 'since'> = {}): () => void {
  const work = { ...about, since: realNow() };
  if (!endless.has(about.name)) pending.add(work);
  seen.reactions += 1;
  return () => {
    pending.delete(work);
    change();
  };
}

export function isWaiting(patience: number): boolean {
  for (const work of pending)
    if (realNow() - work.since > (work.patience ?? patience)) {
      pending.delete(work);
      change();
      if (work.name) endless.add(work.name);
    }
  return pending.size > 0;
}

function follow(result: unknown, about?: Omit<Work, 'since'>): void {
  const end = begin(about);
  Promise.resolve(result).then(end, end);
}

const request = (input: unknown): Pick<Work, 'name'> => ({
  name: String(input instanceof Request ? input.url : input).split('?')[0],
});

afterCalls(window, ['fetch'], (result, _, [input]) => follow(result, request(input)));
afterCalls<Response>(Response.prototype, ['json', 'text', 'blob', 'arrayBuffer', 'bytes'], (result, { url }) =>
  follow(result, request(url)),
);

const promising: [object | undefined, string][] = [
  [window, 'createImageBitmap'],
  [Blob.prototype, 'text arrayBuffer'],
  [HTMLImageElement.prototype, 'decode'],
  [FontFace.prototype, 'load'],
  [WebAssembly, 'compile compileStreaming instantiate instantiateStreaming'],
  [
    window.SubtleCrypto?.prototype,
    'digest sign verify encrypt decrypt importKey exportKey generateKey deriveKey deriveBits',
  ],
  [window.Clipboard?.prototype, 'read readText write writeText'],
];
for (const [owner, names] of promising) afterCalls(owner, names.split(' '), (result) => follow(result));
afterCalls(Document.prototype, ['startViewTransition'], (result) =>
  // Its callback may wait for a timer.
  follow((result as ViewTransition).ready, { patience: 1000 }),
);

const urls = new WeakMap<XMLHttpRequest, unknown>();
afterCalls<XMLHttpRequest>(XMLHttpRequest.prototype, ['open'], (_, self, [, url]) => urls.set(self, url));
afterCalls<XMLHttpRequest>(XMLHttpRequest.prototype, ['send'], (_, self) => {
  if (self.readyState !== self.DONE) hear(self, ['loadend'], begin(request(urls.get(self))));
});
afterCalls<FileReader>(FileReader.prototype, ['readAsDataURL', 'readAsText', 'readAsArrayBuffer'], (_, self) =>
  hear(self, ['loadend'], begin()),
);
afterCalls(IDBFactory.prototype, ['open'], (made) =>
  hear(made as IDBRequest, ['success', 'error', 'blocked'], begin()),
);
afterCalls(IDBDatabase.prototype, ['transaction'], (made) =>
  hear(made as IDBTransaction, ['complete', 'abort'], begin()),
);

// The browser tells of a navigation only a moment after it starts. One that ends as a download leaves this document.
hear(window, ['beforeunload'], () => begin({ patience: 1000 }));
afterCalls(HTMLFormElement.prototype, ['submit'], () => begin({ patience: 1000 }));

// A form's validation message fades in over the browser's own frames. `checkValidity` shows none.
let fadingIn = false;
hear(window, ['invalid'], async () => {
  if (fadingIn) return;
  const end = begin();
  fadingIn = true;
  for (const start = realNow(); fadingIn && realNow() - start < 600; ) await drawn();
  fadingIn = false;
  end();
});
for (const { prototype } of [HTMLFormElement, HTMLInputElement, HTMLSelectElement, HTMLTextAreaElement])
  afterCalls(prototype, ['checkValidity'], () => (fadingIn = false));
