export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** A rectangle of pixels, counted from the top left. */
export interface Box extends Size {
  x: number;
  y: number;
}
