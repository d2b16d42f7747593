import { perSecond } from '../../media/probe/rate.js';
import type { Preset } from '../../presets/index.js';
import {
  audioParts,
  audioSource,
  captioned,
  chapterStarts,
  cropBox,
  findEdits,
  framingBox,
  surroundOf,
  usedTracks,
  visibleBox,
} from '../edits/index.js';
import { type Clip, formatRange, frameAt } from '../model/index.js';
import { mixRemarks } from './audio/mix-remarks.js';
import { toStandardGamut } from './video/colour.js';
import { type Format, fitFactor } from './video/format.js';

function* videoNotes({ source, spec }: Clip, format: Format): Generator<string> {
  if (spec.source.kind === 'card') return;
  const { name, facts } = source;
  const { width, height } = visibleBox({ source, spec });
  const is = `${framingBox(spec) ? 'is cropped to' : 'is'} ${width}x${height}`;
  const frame = `${format.width}x${format.height}`;
  const [factor, padding] = [fitFactor({ width, height }, format), 2 * (format.padding ?? 0)];
  if (factor < 1) {
    const rounded = Number(factor.toPrecision(3));
    yield `${name} ${is}, so it is scaled by ${rounded} to fit ${frame}${padding > 0 ? " with the style's padding" : ''}. Small text may blur.`;
  } else if (width + padding + 1 < format.width || height + padding + 1 < format.height) {
    yield `${name} ${is}, so it is padded to ${frame}.`;
  } else if (cropBox(spec) && !surroundOf(spec) && (width < format.width || height < format.height)) {
    yield `${name} ${is}, so a black line pads it to ${frame}. To avoid that, give the crop even sides.`;
  }
  if (toStandardGamut(facts.video)) yield `${name} is HDR or wide-gamut, so its colours are mapped to standard ones.`;
  if (facts.video.interlaced) yield `${name} is interlaced, so it is deinterlaced.`;
  const fps = Number(perSecond(format.rate).toFixed(3));
  const { from = 0, to = Number.POSITIVE_INFINITY } = findEdits(spec, 'trim')[0] ?? {};
  for (const cut of findEdits(spec, 'cut')) {
    if (cut.to <= from || cut.from >= to) {
      yield `The cut ${formatRange(cut)} lies outside the part of ${name} that is used.`;
    } else if (frameAt(cut.from, format.rate) === frameAt(cut.to, format.rate)) {
      yield `The cut ${formatRange(cut)} of ${name} lies inside one frame at ${fps} fps, so it removes nothing.`;
    }
  }
}

function* textTrackNotes(clip: Clip): Generator<string> {
  const [{ source, spec }, { cues, duration, transcripts = [], narrated }] = [clip, captioned(clip)];
  // Narration or a webcam may well go on after the recording.
  const words = narrated ? [] : transcripts.flatMap((each) => (each.webcam ? [] : (each.words ?? [])));
  for (const [kind, items, end] of [
    ['caption', cues, duration],
    ['word', words, duration],
    ['chapter', chapterStarts(spec), source.facts.duration],
  ] as const) {
    const late = items.filter(({ from }) => from >= end).length;
    if (late > 0)
      yield `${late} ${kind}${late > 1 ? 's start' : ' starts'} after the end of ${source.name}, and will not show.`;
  }
}

function* audioNotes(clip: Clip, preset: Preset, kept: number, copied: boolean): Generator<string> {
  const { name } = audioSource(clip);
  const tracks = usedTracks(clip);
  if (preset.audio === 'none') {
    const why = ['gif', 'webp'].includes(preset.container) ? preset.name : 'The output';
    if (tracks.length > 0) yield `${why} has no sound, so the sound of ${name} is left out.`;
    return;
  }
  if (tracks.length > 1 && audioParts(clip.spec, 'tracks').length === 0) {
    const flag = clip.spec.fromOptions ? 'use --audio-track' : 'first run "screencast transcode --audio-track"';
    const how = clip.spec.place ? 'set "audioTracks" on its clip' : flag;
    yield `${name} has ${tracks.length} sound tracks, which are mixed. To choose, ${how}.`;
  }
  for (const remark of mixRemarks(clip, kept, copied)) yield `${name} ${remark}`;
  const channels = Math.max(...tracks.map((track) => (clip.mix?.folds[track.index] ? 0 : track.channels)));
  if (channels > Math.max(2, kept)) yield `${name} has ${channels} channels of sound, which are mixed down.`;
}

/** Whatever an output changes or leaves out that its user did not ask for. */
export function notesFor(
  clips: readonly Clip[],
  preset: Preset,
  format: Format,
  channels = 0,
  audioCopied = false,
): string[] {
  return [
    ...new Set(
      clips.flatMap((clip) => [
        ...videoNotes(clip, format),
        ...textTrackNotes(clip),
        ...audioNotes(clip, preset, channels, audioCopied),
      ]),
    ),
  ];
}
