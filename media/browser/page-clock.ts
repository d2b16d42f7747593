// What passes between a take and the clock that it puts into each document.

/** The names of the symbols under which a document holds its clock, and the shadow roots of its elements. */
export const [clockName, rootsName] = ['screencast.clock', 'screencast.roots'];

/** What a browser shows outside the page, so that no screenshot has it. */
export type NativePart =
  'context menu' | 'picker' | 'list of suggestions' | 'print dialog' | 'file chooser' | 'tooltip' | 'list of downloads';

/** What cannot be put on the clock. */
export type Unclocked = 'animated image' | 'streamed video';

/** What happened in a document since its last report. */
export interface Report {
  /** How many ticks passed with nothing happening, before the one that this tells of. */
  skipped: number;
  /** It may look different. */
  changed: boolean;
  /** Some of its code has run, which may have changed what we cannot watch. */
  ran: boolean;
  /** Its content or its focus changed. */
  reacted: boolean;
  /** Something is under way that will end, such as a transition. */
  moving: boolean;
  /** It changed even in the last frame that the browser drew. */
  restless: boolean;
  /** It waits for something that takes real time, such as a request. */
  waiting: boolean;
  /** It is new, and shows nothing yet. */
  blank: boolean;
  /** CSS pixels by which something has scrolled down. */
  scrolled: number;
  /** The CSS cursor, if the pointer is over this document. */
  cursor?: string;
  /** The browser itself drags an element. */
  dragging: boolean;
  unseen: (NativePart | Unclocked)[];
}

/** Times are milliseconds. `date` is the page's date at its start. */
export interface Tick {
  elapsed: number;
  date: number;
  /** For how much real time a request is waited for. */
  patience: number;
  /** Something is redacted, and a view transition would move a picture of it to where it cannot be followed. */
  cutsTransitions: boolean;
  /** A screenshot follows any change, and makes the browser draw. So that is not waited for, and the next tick checks. */
  hasty?: boolean;
  /** It is that check, made while the screenshot is taken, so it waits for the browser to draw. */
  alongside?: boolean;
  /** How many more such ticks may follow at once, for as long as nothing happens. */
  spare?: number;
}

export type TickOptions = Pick<Tick, 'hasty' | 'alongside' | 'spare'>;

export interface PageClock {
  setDate(date: number): void;
  advance(tick: Tick): Promise<Report>;
}
