import type { BatchItem, BatchResult } from './types.js';

/** Gathers a batch's items and notes, and passes each on as it comes. */
export class ResultCollector {
  private readonly items = new Map<string, BatchItem>();
  private readonly notes = new Set<string>();
  private readonly listeners: { onItem?: (item: BatchItem) => void; onNote?: (note: string) => void };

  constructor(listeners: ResultCollector['listeners']) {
    this.listeners = listeners;
  }

  readonly note = (text: string): void => {
    this.notes.add(text);
    this.listeners.onNote?.(text);
  };

  /** A source that is converted again while watching replaces its earlier items. */
  readonly add = (items: readonly BatchItem[]): void => {
    for (const item of items) {
      this.items.set(`${item.source}\0${item.file}`, item);
      this.listeners.onItem?.(item);
    }
  };

  result(): BatchResult {
    const items = [...this.items.values()].sort((a, b) => Number(a.source > b.source) - Number(a.source < b.source));
    const counts = { written: 0, unchanged: 0, planned: 0, failed: 0 };
    for (const { status } of items) counts[status] += 1;
    return { items, counts, notes: [...this.notes] };
  }
}
