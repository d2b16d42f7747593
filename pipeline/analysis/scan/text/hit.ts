/** Characters `from` up to `to` of a text. */
export interface Hit {
  kind: string;
  from: number;
  to: number;
  /** The length that such a secret has at least, where that is known. */
  length?: number;
  /** The text around it shows where it ends. */
  closed?: boolean;
}
