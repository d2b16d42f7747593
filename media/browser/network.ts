import type { BrowserContext, Frame, Request } from 'playwright-core';

/** What a document loads by itself. Its clock follows what its scripts ask for, and streams are never waited for. */
const awaited = new Set(['document', 'script', 'stylesheet', 'image', 'font']);

const nameOf = (request: Request): string => request.url().split('?')[0] as string;

export function frameOf(request: Request): Frame | undefined {
  try {
    return request.frame();
  } catch {
    // It is a service worker's, or that of a tab which is still opening.
    return undefined;
  }
}

/** The requests that are under way in a browser. */
export class Network {
  /** Each with the time of its start. */
  private readonly open = new Map<Request, number>();
  /** Those that outlasted the wait once. */
  private readonly endless = new Set<string>();
  /** Goes up whenever one ends. */
  ended = 0;

  constructor(context: BrowserContext) {
    const end = (request: Request): void => {
      if (this.open.delete(request)) this.ended += 1;
    };
    context.on('request', (request) => {
      if (awaited.has(request.resourceType()) && !this.endless.has(nameOf(request)))
        this.open.set(request, performance.now());
    });
    context.on('requestfinished', end).on('requestfailed', end);
    context.on('response', (response) => {
      const request = response.request();
      if (!request.isNavigationRequest()) return;
      // The requests of a document that is replaced may never be said to end.
      for (const other of this.open.keys()) if (other !== request && frameOf(other) === frameOf(request)) end(other);
    });
  }

  /** `patience` is in milliseconds. */
  isBusy(patience: number): boolean {
    for (const [request, since] of this.open) {
      const late = performance.now() - since > patience;
      if (late) this.endless.add(nameOf(request));
      if (late || frameOf(request)?.isDetached() || frameOf(request)?.page().isClosed()) this.open.delete(request);
    }
    return this.open.size > 0;
  }
}
