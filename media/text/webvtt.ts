export const cueText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function webVtt(cues: readonly { from: number; to: number; markup: string }[]): string {
  const clock = (seconds: number): string => {
    const milliseconds = Math.round(seconds * 1000);
    return (
      String(Math.floor(milliseconds / 3600_000)).padStart(2, '0') + new Date(milliseconds).toISOString().slice(13, 23)
    );
  };
  return `WEBVTT\n${cues.map(({ from, to, markup }) => `\n${clock(from)} --> ${clock(to)}\n${markup}\n`).join('')}`;
}
