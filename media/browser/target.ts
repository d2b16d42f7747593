/** An element, by the words that a person sees on it or beside it, or by a selector. */
export type Target = ({ text: string } | { css: string }) & {
  /** Which of several matches, counted from 1 in the page's order. */
  nth?: number;
  /** Only matches in or nearest to this element, such as the row with a name. */
  near?: Target;
};

/** What a step does with its element, which decides among matches. */
export type Use = 'click' | 'type' | 'select' | 'upload' | 'see';
