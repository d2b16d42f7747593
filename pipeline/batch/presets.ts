import type { TextOptions } from '../../media/text/options.js';
import type { Preset } from '../../presets/index.js';
import { type PresetSource, resolvePreset } from '../input/index.js';
import { browserType } from '../model/index.js';

function isPlayable({ container, video, audio }: Preset): boolean {
  const encoded = { ...video, codec: video.codec === 'copy' ? 'h264' : video.codec };
  return browserType({ container, video: encoded, audio: audio === 'none' ? [] : [audio] }) !== undefined;
}

/** A batch's presets, each once, with one that browsers play if it publishes. No tool is asked, so a rerun starts none. */
export async function batchPresets(
  sources: readonly PresetSource[],
  publish: boolean | undefined,
  text: TextOptions,
): Promise<Preset[]> {
  const resolve = async (source: PresetSource): Promise<Preset> =>
    (await resolvePreset(source, process.cwd(), undefined, text)).preset;
  const all = await Promise.all((sources.length > 0 ? sources : ['web-mp4']).map(resolve));
  const presets = [...new Map(all.map((preset) => [JSON.stringify(preset), preset])).values()];
  if (!publish || presets.some(isPlayable)) return presets;
  text.note?.('Browsers can play none of these presets, so web-mp4 is made as well, for the pages.');
  return [...presets, await resolve('web-mp4')];
}
