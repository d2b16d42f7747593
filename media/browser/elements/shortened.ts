/** Cuts between words, since a secret that is cut in two could no longer be recognized and masked. */
export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).replace(/\s*\S*$/, '')}…` : text;
}
