import type { Content } from '../content.js';
import { byEffort, type Encoding, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

interface Tuning {
  lookahead: number;
  /** Added to the preset's quality. */
  crf: number;
  /** How far over the preset's quality a frame may go. Without a limit, a small change in a briefly shown frame can vanish. */
  qpmax: number;
  deblock: number;
  /** The search at effort `balanced`. */
  search: string;
}

const forVideo = 'subme=2:partitions=i4x4,i8x8,p8x8:merange=32';

/**
 * What each kind of content gets. None of it changes the stream's headers, so chunks may differ in it. A still frame shows for
 * long, so x264 favours it by itself, and `crf` takes some of that back; video needs more bits instead. Smoothing the edges of
 * blocks helps video, but also smooths the edges of letters.
 */
const tunings: Record<Content, Tuning> = {
  // Few frames are left, so a long lookahead is cheap. Text gains nothing from 8x8 intra blocks.
  calm: { lookahead: 24, crf: 1.5, qpmax: 7, deblock: -3, search: 'subme=2:partitions=i4x4,p8x8:merange=64' },
  // A terminal may scroll for an hour, and a short lookahead takes a third off the encoder's memory.
  drawn: { lookahead: 5, crf: 0.5, qpmax: 7, deblock: -3, search: 'subme=2:partitions=i4x4,p8x8:merange=64' },
  // subme=1 also makes the lookahead cheaper.
  active: { lookahead: 12, crf: 0, qpmax: 5, deblock: -3, search: 'subme=1:partitions=i4x4,p8x8:merange=64' },
  inset: { lookahead: 20, crf: 0.5, qpmax: 5, deblock: -1, search: forVideo },
  busy: { lookahead: 20, crf: -2.5, qpmax: 5, deblock: -1, search: forVideo },
};

function options(encoding: Encoding): string[] {
  const { lookahead, crf, qpmax, deblock, search } = tunings[encoding.content];
  const quality = qualityOf(encoding);
  const { width, height, padding = 0 } = encoding.format;
  // The lookahead is most of the encoder's memory, so it shrinks by as much as a style's padding grows the frames.
  const recorded = Math.max(0.7, (1 - (2 * padding) / width) * (1 - (2 * padding) / height));
  const ahead = Math.round(recorded * byEffort(encoding, { fast: 5, balanced: lookahead, small: 40 }));
  const parameters = [
    // Without reordering, and with fixed headers, chunks join without a seam.
    `bframes=0:stitchable=1:scenecut=0:ref=${byEffort(encoding, { fast: 1, balanced: 2, small: 5 })}`,
    // A scroll moves far in one frame; finding it saves more time than the search costs.
    'me=umh',
    // Psy and weighted prediction cost text its sharpness. A little AQ keeps flat colours exact and dark gradients smooth.
    'psy=0:weightp=0:aq-mode=1:aq-strength=0.35',
    byEffort(encoding, {
      fast: 'subme=0:trellis=0:partitions=i4x4,i8x8:merange=64',
      balanced: `trellis=1:${search}`,
      small: 'subme=9:trellis=2:partitions=all:mixed-refs=1:merange=64',
    }),
    `rc-lookahead=${encoding.lean ? Math.min(8, ahead) : ahead}`,
    `deblock=${deblock},${deblock}`,
  ];
  if (!encoding.settings.bitrate) parameters.push(`qpmax=${Math.min(51, Math.ceil(quality) + qpmax)}`);
  // The source's SPS nearly always has the id 0, and a decoder must keep both it and ours.
  if (encoding.besideCopies) parameters.push('sps-id=7');
  // A CRF under 1 means lossless, which no offset may lead to.
  const adjusted = encoding.format.variable ? Math.max(1, Math.min(51, quality + crf)) : quality;
  const byQuality = ['-crf', `${adjusted}`];
  return ['-preset', 'veryfast', ...rateControl(encoding, byQuality), '-x264-params', parameters.join(':')];
}

export const x264: VideoEncoder = { options, joinable: true, nearLossless: 14, singleRun: true };
