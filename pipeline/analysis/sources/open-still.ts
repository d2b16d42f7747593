import { writeFile } from 'node:fs/promises';
import { hashBytes } from '../../../media/files/hash.js';
import { displayPath } from '../../../media/files/paths.js';
import { scratchPath } from '../../../media/files/scratch.js';
import type { Size } from '../../../media/geometry.js';
import { stillDemuxer } from '../../../media/probe/scan.js';
import { syntheticFacts } from '../../../media/probe/synthetic.js';
import { quote } from '../../../presets/problems.js';
import type { ClipSpec, Source } from '../../model/job.js';
import type { Session } from '../../runtime/session.js';

const usualSeconds = 3;

/** A card or an image as a source: one frame, held for as long as it is asked to be, or else as its narration lasts. */
export async function openStill(
  { file, still = {} }: ClipSpec,
  size: Size,
  narrated: number | undefined,
  { workspace }: Session,
): Promise<Source> {
  const { drawCard, readImage } = await import('../../../media/images/cards.js');
  const { png, width, height } = await (still.card
    ? drawCard(still.card, size, still.background)
    : readImage(file, still.background));
  const copy = scratchPath(workspace);
  await writeFile(copy, png);
  const end = still.duration ?? narrated ?? usualSeconds;
  const facts = syntheticFacts(stillDemuxer, {
    codec: 'png',
    pixelFormat: 'rgb24',
    width,
    height,
    rate: { num: 30, den: 1 },
    times: [0],
    end,
  });
  return {
    file: copy,
    name: still.card ? `the card ${quote(still.card.title)}` : displayPath(file),
    identity: hashBytes(png),
    facts,
  };
}
