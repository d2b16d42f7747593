import { oneLine } from '../text/one-line.js';
import type { MediaFacts } from './facts.js';
import type { Scan, ScannedStream } from './scan.js';

export function chaptersOf({ chapters }: Scan, origin: number, duration: number): MediaFacts['chapters'] {
  // An origin this near 0 is only an encoder's delay, which those who set the chapters did not count.
  const zero = Math.abs(origin) < 0.1 ? 0 : origin;
  return chapters
    .map(({ start_time: start, title = '' }, index) => ({
      from: Math.max(0, Number(start) - zero),
      title: oneLine(title) || `Chapter ${index + 1}`,
    }))
    .filter(({ from }) => from < duration)
    .sort((a, b) => a.from - b.from);
}

/** The recording's date. A device without a clock writes 1904 or 1970, which is none. */
export function dateOf({ format: { creation_time: written = '' } }: Scan): string | undefined {
  // A time without a zone is UTC, as ffmpeg takes it.
  const time = Date.parse(/^[\d-]+[ T][\d:.]+$/.test(written) ? `${written.replace(' ', 'T')}Z` : written);
  return time > Date.UTC(1971, 0) ? new Date(time).toISOString() : undefined;
}

export const textStreams = ({ streams }: Scan): ScannedStream[] =>
  streams.filter(
    ({ fields, track }) => /^(mov_text|subrip|webvtt|ass|ssa|text)$/.test(fields.codec_name ?? '') && track.count > 0,
  );
