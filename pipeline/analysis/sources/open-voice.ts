import type { Unspoken } from '../../capture/voice/speak.js';
import { findEdits } from '../../edits/index.js';
import type { ClipSpec } from '../../model/index.js';
import type { Session } from '../../runtime/index.js';

/** The clips, with the sentences of each `say`, unless they have them already. */
export async function withSentences(
  specs: readonly ClipSpec[],
  session: Session,
  unspoken: Unspoken,
): Promise<readonly ClipSpec[]> {
  if (specs.every((spec) => findEdits(spec, 'say').every(({ sentences }) => sentences))) return specs;
  return (await import('../../capture/voice/speak.js')).voiceClips(specs, session, unspoken);
}
