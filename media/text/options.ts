// Apart from the decoder, since the public typings reach this file and must not need Node's.

export interface TextOptions {
  /** The code page of files that are not Unicode. */
  encoding?: string;
  note?(text: string): void;
}
