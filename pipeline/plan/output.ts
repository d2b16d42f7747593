import { badInput, ScreencastError } from '../../media/errors.js';
import { installAdvice } from '../../media/ffmpeg/install-advice.js';
import { shortPath } from '../../media/files/short-path.js';
import type { Preset } from '../../presets/index.js';
import {
  captioned,
  captionOverlays,
  chapterStarts,
  clipCues,
  hasMadeCaptions,
  isVoiced,
  mainClip,
  visibleBox,
} from '../edits/index.js';
import type { Clip, Job, Machine, OutputSpec } from '../model/index.js';
import { placeChapters, placeCues, timelineOf } from '../model/index.js';
import { planAudio } from './audio/audio.js';
import { uneditedAudio } from './audio/commands.js';
import { followsContent, isWorthCopying } from './audio/content.js';
import { planAudioCopy } from './audio/copy.js';
import { stepKey } from './key.js';
import { notesFor } from './notes.js';
import { outputNotes } from './output-notes.js';
import { captionTracks } from './packaging/caption-tracks.js';
import { muxOptions } from './packaging/mux.js';
import { planRemux, playableSource } from './packaging/remux.js';
import type { OutputPlan, VideoPlan } from './plan.js';
import { chooseFormat } from './video/choose-format.js';
import { toStandardGamut } from './video/colour.js';
import { planCopy } from './video/copy.js';
import { likeSources, obstacleToCopying } from './video/copy-safety.js';
import { decodableFormat, decoderLimitNote } from './video/decoder-limits.js';
import { planOverlays } from './video/drawings.js';
import { keyframeFrames } from './video/encoder-options.js';
import { type Format, fitFactor } from './video/format.js';
import { planVideo } from './video/video.js';

function refuseImpossible({ source, spec }: Clip, preset: Preset, format: Format, machine: Machine): void {
  const { video } = source.facts;
  const frame = visibleBox({ source, spec });
  if (preset.video.scale === 'never' && fitFactor(frame, format) < 1) {
    throw badInput(
      `${source.name} is ${frame.width}x${frame.height}, but ${preset.name} makes ${format.width}x${format.height}${format.padding ? " with the style's padding" : ''} ` +
        'and forbids scaling. Record at that size, or use a preset with "scale: fit".',
    );
  }
  if (toStandardGamut(video) && !machine.zscale) {
    const need = `Converting the colours of ${source.name} needs the zscale filter, which ffmpeg ${machine.version} lacks.`;
    throw new ScreencastError('tool-missing', `${need} ${installAdvice(machine.platform)}`);
  }
}

function copyNotes(obstacle: string | undefined, video: VideoPlan, audio: OutputPlan['audio']): string[] {
  const why =
    obstacle ?? (video.chunks.some(({ copied }) => copied) ? undefined : 'the edits leave no group of pictures whole');
  return [
    ...(why ? [`The picture is encoded again, at high quality, because ${why}.`] : []),
    ...(audio && !('copy' in audio) ? ['The sound is encoded again, so that it can be edited to the sample.'] : []),
  ];
}

/** Decides all the work for one output. Pure: the same facts always give the same plan. */
export function planOutput(
  job: Pick<Job, 'title' | 'audio' | 'music' | 'iterative'>,
  clips: readonly Clip[],
  output: OutputSpec,
  machine: Machine,
): OutputPlan {
  const original = output.preset.video.codec === 'copy';
  if (original && output.maxSize)
    throw badInput(`${output.preset.name} keeps the source's encoding, so it cannot aim at a size. Use web-mp4.`);
  const obstacle = original
    ? output.burnCaptions
      ? 'captions are drawn on it'
      : obstacleToCopying(clips, output.preset)
    : undefined;
  const copying = original && !obstacle;
  const preset = original ? likeSources(clips, output.preset) : output.preset;
  const settings = preset.video;
  const loudness = job.audio?.loudness;
  const asked = chooseFormat(settings, clips);
  const fitted = original ? undefined : decodableFormat(settings, clips, asked);
  const format = { ...(fitted ?? asked), segmented: preset.container === 'hls' };
  for (const clip of clips) refuseImpossible(clip, preset, format, machine);

  const { width, height, rate } = format;
  const timeline = timelineOf(clips, rate);
  if (
    output.burnCaptions &&
    !clips.some(({ spec }) => clipCues(spec).length > 0 || hasMadeCaptions(spec) || isVoiced(spec)) &&
    !output.source
  )
    throw badInput(
      `There are no captions to burn into ${shortPath(machine.folder, output.file)}. ${job.iterative ? 'Give a clip "captions", or remove "burnCaptions"' : 'Give --captions a file, or auto'}.`,
    );
  const cues = placeCues(clips.map(captioned), timeline);
  const tracks = output.burnCaptions || output.noCaptionTrack ? [] : captionTracks(cues, preset.container);
  const drawingNotes: string[] = [];
  const burnt = output.burnCaptions ? captionOverlays(cues, format) : [];
  const video = (copying ? planCopy : planVideo)({
    clips,
    timeline,
    format,
    settings,
    machine,
    container: preset.container,
    iterative: job.iterative && !copying,
    overlays: planOverlays(clips, timeline, format, burnt, (text) => drawingNotes.push(text)),
  });
  // An output that is made from another already has the music.
  const music = output.source ? undefined : job.music;
  const encoded = planAudio(clips, timeline, preset, machine, { loudness, music });
  const prefersCopy =
    encoded &&
    (original ||
      (followsContent(preset) &&
        uneditedAudio(encoded.plan) &&
        clips.every((clip) => isWorthCopying(clip, encoded.format))));
  const audio = (prefersCopy && planAudioCopy(encoded.plan, clips, timeline, preset, machine)) || encoded;
  const mux = muxOptions(preset, {
    title: job.title,
    date: clips.map(({ source }) => source.facts.date).find(Boolean),
  });
  const holdsChapters = ['mp4', 'mov', 'mkv', 'webm'].includes(preset.container);
  const chapters = holdsChapters
    ? placeChapters(
        clips.map(({ spec }) => chapterStarts(spec)),
        timeline,
      )
    : [];
  const pixelFormat = copying ? mainClip(clips).source.facts.video.pixelFormat : format.pixels.format;
  const linger = copying && machine.dialect.outdated ? 2 : undefined;
  const timing = format.variable ? (copying ? 'source' : 'changes') : 'constant';
  const declaresParameterSets = ['mp4', 'mov'].includes(preset.container) && video.chunks.some(({ copied }) => copied);
  const packaging = [mux, chapters, tracks, ...(declaresParameterSets ? ['parameter sets'] : [])];
  const plan: OutputPlan = {
    key: stepKey(machine, video.whole?.key ?? video.chunks.map(({ key }) => key), audio?.plan.key, ...packaging),
    file: output.file,
    preset: preset.name,
    container: preset.container,
    timeline,
    video,
    audio: audio?.plan,
    mux,
    declaresParameterSets,
    cues,
    captionTracks: tracks,
    chapters,
    segmentFrames: format.segmented ? keyframeFrames(settings, format) : undefined,
    expect: {
      video: { codec: settings.codec, pixelFormat, width, height, rate, frames: timeline.frames, timing, linger },
      audio: audio?.format,
      captionTracks: tracks.length,
    },
    notes: [
      ...notesFor(clips, preset, format, audio?.format.channels, audio !== encoded),
      ...drawingNotes,
      ...(fitted ? [decoderLimitNote(asked)] : []),
      ...outputNotes(job, clips, output, {
        machine,
        format,
        timeline,
        cues,
        holdsChapters,
        holdsCaptions: tracks.length > 0,
      }),
      ...(original ? copyNotes(obstacle, video, audio?.plan) : []),
    ],
  };
  if (original || output.maxSize || cues.length > 0) return plan;
  const playable = music ? undefined : playableSource(clips, preset, plan);
  return { ...plan, remux: planRemux(clips, preset, plan), playableSource: playable };
}
