import { writeFile } from 'node:fs/promises';
import { displayPath, scratchPath } from '../../../media/files/index.js';
import type { Size } from '../../../media/geometry.js';
import { hashBytes } from '../../../media/hash.js';
import { stillDemuxer, syntheticFacts } from '../../../media/probe/index.js';
import { type ClipSource, type Source, sourceLabel } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';

const usualSeconds = 3;

/** A card or an image as a source: one frame, held for as long as it is asked to be, or else as its narration or its words last. */
export async function openStill(
  still: Extract<ClipSource, { kind: 'card' | 'image' }>,
  size: Size,
  narrated: number | undefined,
  { workspace }: Session,
): Promise<Source> {
  const { drawCard, readImage } = await import('../../../media/images/cards.js');
  const { png, width, height } = await (still.kind === 'card'
    ? drawCard(still, size, still.background)
    : readImage(still.file, still.background));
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
    name: still.kind === 'card' ? sourceLabel({ source: still }) : displayPath(still.file),
    identity: hashBytes(png),
    facts,
  };
}
