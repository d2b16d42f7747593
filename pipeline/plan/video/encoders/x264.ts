import { type Encoding, qualityOf, rateControl, type VideoEncoder } from './encoder.js';

function options(encoding: Encoding): string[] {
  const parameters = [
    // Without reordering, and with fixed headers, chunks join without a seam.
    'bframes=0:stitchable=1:scenecut=0',
    // A scroll moves far in one frame; finding it saves more time than the search costs.
    'me=umh:merange=64',
    // Psy, AQ and weighted prediction spend bits on grain and flat areas, at the expense of text.
    'psy=0:aq-mode=0:weightp=0',
    // Windows move by whole pixels, and what will stay on screen shows within a few frames.
    'subme=0:partitions=i4x4,i8x8:rc-lookahead=5',
    // Smoothing the edges of blocks also smooths those of letters.
    'deblock=-3,-3',
  ];
  // Without qpmax, x264 gives a briefly shown frame so few bits that a small change can vanish.
  if (!encoding.settings.bitrate) parameters.push(`qpmax=${Math.min(51, Math.ceil(qualityOf(encoding)) + 5)}`);
  // The source's SPS nearly always has the id 0, and a decoder must keep both it and ours.
  if (encoding.besideCopies) parameters.push('sps-id=7');
  return [
    '-preset',
    'veryfast',
    ...rateControl(encoding, ['-crf', `${qualityOf(encoding)}`]),
    '-x264-params',
    parameters.join(':'),
  ];
}

export const x264: VideoEncoder = { options, joinable: true, nearLossless: 14, singleRun: true };
