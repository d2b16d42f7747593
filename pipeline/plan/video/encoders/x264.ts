import type { Content } from '../content.js';
import { byEffort, type Encoding, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

/**
 * How hard to search. None of these changes the stream's headers, so chunks may differ in them. With subme=7, `balanced`
 * would save under a tenth of the bytes, for a sixth more time.
 */
const searches = {
  fast: 'subme=0:trellis=0:partitions=i4x4,i8x8',
  balanced: 'subme=2:trellis=1:partitions=i4x4,i8x8',
  small: 'subme=9:trellis=2:partitions=all:mixed-refs=1',
};

/**
 * What each kind of content gets. A still frame shows for long, so x264 favours it by itself, and `crf` takes some of that
 * back; video needs more bits instead. Smoothing the edges of blocks helps video, but also smooths the edges of letters.
 */
const tunings: Record<Content, { lookahead: number; crf: number; deblock: number }> = {
  calm: { lookahead: 12, crf: 1, deblock: -3 },
  active: { lookahead: 12, crf: 0, deblock: -3 },
  busy: { lookahead: 20, crf: -2.5, deblock: -1 },
};

function options(encoding: Encoding): string[] {
  const { lookahead, crf, deblock } = tunings[encoding.content];
  const quality = qualityOf(encoding);
  const parameters = [
    // Without reordering, and with fixed headers, chunks join without a seam.
    `bframes=0:stitchable=1:scenecut=0:ref=${byEffort(encoding, { fast: 1, balanced: 3, small: 5 })}`,
    // A scroll moves far in one frame; finding it saves more time than the search costs.
    'me=umh:merange=64',
    // Psy and weighted prediction cost text its sharpness. A little AQ keeps flat colours exact and dark gradients smooth.
    'psy=0:weightp=0:aq-mode=1:aq-strength=0.35',
    byEffort(encoding, searches),
    `rc-lookahead=${byEffort(encoding, { fast: 5, balanced: lookahead, small: 40 })}`,
    `deblock=${deblock},${deblock}`,
  ];
  // Without qpmax, x264 gives a briefly shown frame so few bits that a small change can vanish.
  if (!encoding.settings.bitrate) parameters.push(`qpmax=${Math.min(51, Math.ceil(quality) + 5)}`);
  // The source's SPS nearly always has the id 0, and a decoder must keep both it and ours.
  if (encoding.besideCopies) parameters.push('sps-id=7');
  // A CRF under 1 means lossless, which no offset may lead to.
  const adjusted = encoding.format.variable ? Math.max(1, Math.min(51, quality + crf)) : quality;
  const byQuality = ['-crf', `${adjusted}`];
  return ['-preset', 'veryfast', ...rateControl(encoding, byQuality), '-x264-params', parameters.join(':')];
}

export const x264: VideoEncoder = { options, joinable: true, nearLossless: 14, singleRun: true };
