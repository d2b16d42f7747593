/** How a clip's audio tracks are mixed, as their samples call for. Tracks are named by their stream index. */
export interface Mix {
  /** Tracks whose sound another track already holds. */
  copies: number[];
  /** Tracks that would cancel the others, and are inverted. */
  inverted: number[];
  /** Below 1 where the tracks share so much that their sum would be louder than its parts warrant. */
  gain: number;
  /** For a mono output, the stereo tracks whose channels must not simply be averaged. */
  folds: Record<number, 'left' | 'right' | 'opposed'>;
}
