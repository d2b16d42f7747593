import type { Effort } from './formats.js';
import type { Preset, VideoSettings } from './preset.js';

/** Changes to a preset that a command's flags ask for. */
export interface Adjustments {
  width?: number;
  height?: number;
  fps?: number;
  quality?: number;
  effort?: Effort;
  noAudio?: boolean;
}

/** A size is a limit. A preset with a fixed frame keeps that frame's shape. */
function sizeSettings(
  { width: fixedWidth, height: fixedHeight }: VideoSettings,
  { width, height }: Adjustments,
): Partial<VideoSettings> {
  if (!fixedWidth && !fixedHeight) return { ...(width && { maxWidth: width }), ...(height && { maxHeight: height }) };
  const share = (limit?: number, side?: number): number => (limit && side ? limit / side : 1);
  const factor = Math.min(1, share(width, fixedWidth), share(height, fixedHeight));
  const scaled = (side?: number): number | undefined => side && Math.max(2, 2 * Math.floor((side * factor) / 2 + 1e-6));
  const limited = {
    width: scaled(fixedWidth) ?? (width && width - (width % 2)),
    height: scaled(fixedHeight) ?? (height && height - (height % 2)),
  };
  return factor === 1 && fixedWidth && fixedHeight ? {} : width || height ? limited : {};
}

/** The preset with the adjustments. It may break a rule, so check it again. */
export function adjusted(preset: Preset, adjustments: Adjustments): Preset {
  const { fps, quality, effort, noAudio } = adjustments;
  const changes: Partial<VideoSettings> = {
    ...sizeSettings(preset.video, adjustments),
    ...(fps !== undefined && { fps, maxFps: undefined }),
    ...(quality !== undefined && { quality, bitrate: undefined, passes: undefined }),
    // Balanced is left unsaid, so that a batch's finished files still count as made with this preset.
    ...(effort && { effort: effort === 'balanced' ? undefined : effort }),
  };
  const video = Object.entries({ ...preset.video, ...changes }).filter(([, value]) => value !== undefined);
  return {
    ...preset,
    video: { codec: preset.video.codec, ...Object.fromEntries(video) },
    audio: noAudio ? 'none' : preset.audio,
  };
}
