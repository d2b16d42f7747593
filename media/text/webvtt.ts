export const cueText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function clock(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return (
    String(Math.floor(milliseconds / 3600_000)).padStart(2, '0') + new Date(milliseconds).toISOString().slice(13, 23)
  );
}

/** SRT, which has no escapes. */
export function subRip(cues: readonly { from: number; to: number; text: string }[]): string {
  const times = (from: number, to: number): string => `${clock(from)} --> ${clock(to)}`.replaceAll('.', ',');
  return cues.map(({ from, to, text }, index) => `${index + 1}\n${times(from, to)}\n${text}\n\n`).join('');
}

export function webVtt(cues: readonly { from: number; to: number; markup: string }[]): string {
  return `WEBVTT\n${cues.map(({ from, to, markup }) => `\n${clock(from)} --> ${clock(to)}\n${markup}\n`).join('')}`;
}
