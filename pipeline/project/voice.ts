import { type EditFiles, isVoiced, readVoice } from '../edits/index.js';
import type { ClipSpec } from '../model/index.js';
import type { ProjectData } from './schema.js';

/** The clips, with a project's `voice` and `pronounce` after their own in each that says something. */
export async function withVoice(
  clips: readonly ClipSpec[],
  written: ProjectData,
  place: string,
  locate: EditFiles['locate'],
): Promise<ClipSpec[]> {
  const [settings] = await readVoice(written, { locate });
  return clips.map((spec) =>
    isVoiced(spec) ? { ...spec, edits: [...spec.edits, { ...settings, kind: 'voice', place }] } : spec,
  );
}
