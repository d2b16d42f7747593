import type { Box } from '../../../../geometry.js';

export interface Candidate {
  element: Element;
  grade: number;
  fit: number;
  inert?: boolean;
  /** Set where only some words of the element are meant. */
  words?: { text: string; box: Box };
}

/** From worst to best. `whole` is a control's own name, or a field's label. `implied` is known only from a cursor or from nearness. */
export const grades = { awaitsHover: 0, partialHint: 1, partial: 2, hint: 3, implied: 4, whole: 5 };
