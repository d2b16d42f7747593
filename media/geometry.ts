export interface Size {
  width: number;
  height: number;
}

/** A rectangle of pixels, counted from the top left. */
export interface Box extends Size {
  x: number;
  y: number;
}
