import path from 'node:path';
import { quote } from '../../fields/index.js';
import { shortPath } from '../../media/files/short-path.js';
import type { Size } from '../../media/geometry.js';
import { perSecond } from '../../media/probe/rate.js';
import { oneLine } from '../../media/text/one-line.js';
import {
  audioParts,
  captioned,
  findEdits,
  heardClips,
  isVoiced,
  mainClip,
  usedTracks,
  visibleBox,
} from '../edits/index.js';
import type { Clip, Cue, Job, Machine, OutputSpec, Timeline } from '../model/index.js';
import { audioSpans, clipPieces, formatTime, partlyCutCues, secondsAt } from '../model/index.js';
import { captionNotes } from './caption-notes.js';
import { type Format, fitFactor } from './video/format.js';

interface Planned {
  machine: Machine;
  format: Format;
  timeline: Timeline;
  cues: Cue[];
  holdsChapters: boolean;
  holdsCaptions: boolean;
}

/** For .mov and .flv, the usual preset is the 2009 recipe's, which surprises whoever did not ask for it. */
function* impliedPresetNotes(
  clips: readonly Clip[],
  { file, preset, implied }: OutputSpec,
  format: Format,
): Generator<string> {
  const main = mainClip(clips);
  const [box, fps, lowered] = [visibleBox(main), main.source.facts.video.fps, perSecond(format.rate)];
  if (!implied || !preset.name.startsWith('classic-') || (fitFactor(box, format) === 1 && lowered > fps - 0.01)) return;
  const form = ({ width, height }: Size, rate: number): string =>
    `${width}x${height} at ${Number(rate.toFixed(2))} fps`;
  const keeper = preset.container === 'mov' ? 'the preset editor-mov' : 'the preset web-mp4, in an .mp4 file';
  yield `${path.extname(file)} stands for ${preset.name}, so ${form(box, fps)} becomes ${form(format, lowered)}. To keep the size and the rate, use ${keeper}.`;
}

/** Names the hold that would fit narration which outlasts its recording. */
function* narrationNotes({ narration, source, spec }: Clip, index: number, timeline: Timeline): Generator<string> {
  if (!narration || narration.facts.duration - source.facts.duration <= 0.1) return;
  const reached = audioSpans(clipPieces(timeline, index), true).reduce((most, { to }) => Math.max(most, to), 0);
  const unheard = narration.facts.duration - secondsAt(reached, timeline.rate);
  if (unheard <= 0.1) return;
  const seconds = Math.ceil(10 * unheard - 0.01) / 10;
  const item = `{ at: end, duration: ${seconds} }`;
  const inProject =
    findEdits(spec, 'hold').length > 0 ? `${item} to its clip's "hold"` : `"hold: [${item}]" to its clip`;
  const hold = spec.place ? inProject : `--hold ${seconds}@end`;
  yield `${narration.name} is ${seconds.toFixed(1)} s longer than ${source.name}, so its end is not heard. To fit it, add ${hold}.`;
}

/** What an output, as a whole, changes or leaves out. */
export function* outputNotes(
  { iterative, audio }: Pick<Job, 'iterative' | 'audio'>,
  clips: readonly Clip[],
  output: OutputSpec,
  planned: Planned,
): Generator<string> {
  const { machine, format, timeline, cues, holdsChapters, holdsCaptions } = planned;
  const [name, { container }] = [shortPath(machine.folder, output.file), output.preset];
  yield* impliedPresetNotes(clips, output, format);
  if (!holdsChapters && clips.some(({ spec }) => findEdits(spec, 'chapters')[0]?.origin === 'recording'))
    yield `${container} cannot hold chapters, so those of the recording are left out of ${name}.`;
  if (output.preset.audio !== 'none')
    for (const [index, clip] of clips.entries()) yield* narrationNotes(clip, index, timeline);
  const gains = new Set(
    heardClips(clips)
      .filter((clip) => usedTracks(clip).length > 0)
      .map(({ spec }) => audioParts(spec, 'gain')[0]),
  );
  const voiced = clips.some(({ spec }) => isVoiced(spec));
  if (voiced && output.preset.audio === 'none' && !output.burnCaptions && !holdsCaptions)
    yield `${name} has no sound, so the voice is left out, though the picture still waits for it.`;
  if (audio?.loudness !== undefined && !audio.music && !voiced && gains.size === 1 && !gains.has(undefined))
    yield 'The loudness sets the level of the whole video, so a volume that is the same for all of it changes nothing.';
  // A project also writes its captions to a file of their own.
  if (cues.length > 0 && !holdsCaptions && !output.burnCaptions && !output.noCaptionTrack && !iterative)
    yield `${container} cannot hold captions, so they are left out of ${name}. To draw them on the picture, use "screencast transcode --burn-captions".`;
  yield* captionNotes(clips, timeline, output.preset.audio !== 'none');
  const partly = partlyCutCues(clips.map(captioned), timeline);
  for (const { from, text } of partly.slice(0, 10))
    yield `The caption at ${formatTime(from)}, ${quote(oneLine(text))}, is partly cut but shows whole. Check its words.`;
  if (partly.length > 10) yield `${partly.length - 10} more captions are partly cut.`;
}
