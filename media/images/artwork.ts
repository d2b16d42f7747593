import type { Box, Point, Size } from '../geometry.js';

/** An image that a user named. */
export interface ImageFile extends Size {
  file: string;
  /** Equal for equal content. */
  identity: string;
}

/** A text whose lines are broken. Its size is in ems. */
export interface SetText extends Size {
  text: string;
  /** The width at which it wraps. */
  measure: number;
  /** The characters that no font has. */
  missing: string[];
}

export type Background = { colours: string[] } | { image: ImageFile };

/** A curve from a label to its target. */
export interface Arrow {
  from: Point;
  control: Point;
  to: Point;
}

/** What an image shows. It is drawn just before the video is encoded. `em` is the size of text, to which lines are in proportion. */
export type Artwork =
  | { kind: 'caption'; text: string; frame: Size }
  | { kind: 'label'; size: Size; text: SetText; plate: Box; arrow?: Arrow; em: number; colour: string }
  | { kind: 'outline'; size: Size; line: Box; em: number; colour: string }
  | { kind: 'spotlight'; size: Size; holes: (Box & { opacity: number })[]; em: number }
  | { kind: 'ripple'; side: number; radius: number; double: boolean; em: number; colour: string }
  | { kind: 'keys'; caps: string[]; count: number; em: number; room: number; colour: string }
  | { kind: 'image'; size: Size; image: ImageFile }
  | { kind: 'mask'; size: Size; radius: number }
  | { kind: 'rim'; size: Size; inner: Box; radius: number }
  | { kind: 'style'; size: Size; picture: Box; background: Background; radius: number; shadow: boolean; part: Box };

export type ArtworkOf<Kind extends Artwork['kind']> = Extract<Artwork, { kind: Kind }>;
