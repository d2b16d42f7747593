import { type Problem, ScreencastError } from '../../media/errors.js';
import { findToolchain } from '../../media/ffmpeg/toolchain.js';
import { builtInPresets } from '../../presets/built-in.js';
import type { Preset } from '../../presets/preset.js';
import { presetField } from '../input/fields.js';
import { parseOrThrow } from '../input/options.js';
import { examinePreset, type PresetSource, resolvePreset } from '../input/preset.js';

/** What {@link validatePreset} found. */
export interface Validation {
  valid: boolean;
  problems: Problem[];
  /** The complete preset, if it is valid. */
  preset?: Preset;
}

/** The built-in presets. */
export function listPresets(): Preset[] {
  return structuredClone([...builtInPresets.values()]);
}

/** A preset with all that it inherits filled in. Throws if it is invalid. */
export async function loadPreset(source: PresetSource): Promise<Preset> {
  return (await resolvePreset(parseOrThrow(presetField, source), process.cwd())).preset;
}

/** Finds every reason why a preset could not be encoded with this machine's ffmpeg. */
export async function validatePreset(source: PresetSource): Promise<Validation> {
  const { encoders } = await findToolchain();
  try {
    const { preset, problems } = await examinePreset(parseOrThrow(presetField, source), process.cwd(), encoders);
    return { valid: preset !== undefined, problems, preset };
  } catch (error) {
    if (error instanceof ScreencastError && error.code === 'invalid-preset')
      return { valid: false, problems: error.problems };
    throw error;
  }
}
