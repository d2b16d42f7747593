import type { Box } from '../../media/geometry.js';
import type { AudioFacts, ContainerFacts } from '../../media/probe/facts.js';
import { formatBox } from './geometry/box.js';
import type { Clip, ClipSpec, Source } from './job.js';
import { mergeRanges } from './timeline/ranges.js';
import type { Range } from './timeline/time.js';

// Properties that are derived from a clip.

export const audioOf = ({ narration, source }: Clip): Source<ContainerFacts> => narration ?? source;

export function tracksOf(clip: Clip): AudioFacts[] {
  const chosen = audioOf(clip).facts.audio.filter((_, index) => clip.spec.audioTracks?.includes(index + 1) ?? true);
  return chosen.filter(({ index }) => !clip.mix?.copies.includes(index));
}

/** The part of the source that is visible when no zoom or camera moves the view. */
export function visibleBox({ spec, source }: Pick<Clip, 'spec' | 'source'>): Box {
  return spec.crop ?? spec.camera?.region ?? sourceBox(source);
}

export const sourceBox = ({ facts: { video } }: Source): Box => ({
  x: 0,
  y: 0,
  width: video.width,
  height: video.height,
});

export const mutesOf = ({ mute = [], cutList }: ClipSpec): Range[] => mergeRanges([...mute, ...(cutList?.mute ?? [])]);

/** The clips whose form the output follows. Cards and images have a say only where there is nothing else. */
export function recordingsOf(clips: readonly Clip[]): readonly Clip[] {
  return clips.every(({ spec }) => spec.still) ? clips : clips.filter(({ spec }) => !spec.still);
}

/** The clip that fills the most time. The output takes its size, so that it is not scaled. */
export function mainClip(clips: readonly Clip[]): Clip {
  const time = new Map<string, number>();
  const formOf = (clip: Clip): string => clip.source.identity + formatBox(visibleBox(clip));
  for (const clip of clips) {
    const seconds = clip.ranges.reduce(
      (sum, { from, to, speed }) => sum + (Math.min(to, clip.source.facts.duration) - from) / speed,
      0,
    );
    time.set(formOf(clip), (time.get(formOf(clip)) ?? 0) + seconds);
  }
  const timeOf = (clip: Clip): number => time.get(formOf(clip)) ?? 0;
  return recordingsOf(clips).reduce((main, clip) => (timeOf(clip) > timeOf(main) + 0.1 ? clip : main));
}

/** The place of one of a clip's boxes in its `redact` as that is written, where searches stand among them. */
export const writtenIndex = ({ find = [] }: ClipSpec, box: number): number =>
  find.reduce((index, search) => index + Number(search.index <= index), box);
