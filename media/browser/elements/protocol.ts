// What Node and the script in each frame say to each other. Boxes are in the CSS pixels of that frame's viewport.
import type { Box, Point } from '../../geometry.js';
import type { Use } from '../target.js';
import type { Mapping } from './boxes.js';

/** `option` asks for the lists that have it, and `files` for the file fields. */
export type Query = { text: string } | { css: string } | { option: string } | { files: true };

export interface Match {
  id: number;
  /** Its index among its siblings, at each level from the root. */
  path: number[];
  box?: Box;
  inView: boolean;
  /** It lies under a dialog, a menu or a backdrop. */
  covered: boolean;
  /** It is in a dialog or a menu. */
  raised: boolean;
  /** Nothing suggests that it can be clicked. */
  inert: boolean;
  /** How well it fits the use. Matches of one grade are counted together by `nth`. */
  grade: number;
  /** How closely the words agree, which decides within a grade. */
  fit: number;
  /** Set where the match is these words in the element, and not all of it. */
  words?: string;
}

/** How a found element is to be measured. */
export interface Aspect {
  use: Use;
  words?: string;
}

export interface FramePlace {
  box: Box;
  visible?: Box;
  /** Where a click hits it, the most natural first. */
  points: Point[];
  blockedBy?: string;
  obscured: boolean;
  enabled: boolean;
}

/** How an iframe shows its content. */
export interface Portal extends Mapping {
  path: number[];
  /** The part of it that is in view. */
  visible?: Box;
  /** It can be scrolled to, and is not inert. */
  reachable: boolean;
  covered: boolean;
  raised: boolean;
  /** It is rotated or mirrored, so the mapping is only rough. */
  turned: boolean;
  /** It still has the empty document that it started with. */
  empty: boolean;
}

export interface Move {
  id: number;
  from: Point;
  to: Point;
  /** The part of the scroller that is in view. */
  port: Box;
}

export interface Span {
  block: number;
  from: number;
  to: number;
}

export interface PageApi<E> {
  element(id: number): E | undefined;
  isSelector(css: string): boolean;
  /** Leaves out the matches that belong to another row than those of the `anchors`. */
  search(query: Query, use: Use, anchors: number[]): Match[];
  /** Why the elements that have these words or fit this selector are no match. */
  excuse(query: Query, use: Use): string | undefined;
  names(use: Use): { name: string; suits: boolean; covered: boolean }[];
  focused(): number | undefined;
  portal(iframe: E): Portal | undefined;
  place(element: E, aspect: Aspect, within?: Box): FramePlace | undefined;
  /** Which of the points reach the iframe, and what is in the way of the first that does not. */
  reach(iframe: E, points: Point[]): { hits: boolean[]; blockedBy?: string };
  /** The moves that bring an element, or a box in an iframe, into view, and where it then is. */
  reveal(element: E, what: Aspect | Box, where: 'ifNeeded' | 'start'): { moves: Move[]; box: Box } | undefined;
  mainScroller(pixels: number, pointer: Point, within?: Box): { move: Move; weight: number } | undefined;
  scroll(moves: Move[], share: number): void;
  /** The blocks of text in view, joined by NUL, and the boxes of each selector. */
  read(css: string[], withText: boolean): { blocks: string; boxes: Box[][]; inTransition: boolean };
  /** The boxes of parts of the blocks that were read last. */
  locate(spans: Span[]): Box[][] | undefined;
}
