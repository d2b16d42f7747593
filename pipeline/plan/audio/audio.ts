import type { Preset } from '../../../presets/index.js';
import { heardClips, placeSentences, usedTracks } from '../../edits/index.js';
import { type Clip, lengthInFrames, type Machine, type Music, sampleAt, type Timeline } from '../../model/index.js';
import { stepKey } from '../key.js';
import type { AudioPlan } from '../plan.js';
import { followsContent, formatByContent } from './content.js';
import { type AudioFormat, audioEncoding, chooseAudioFormat } from './encoder.js';
import { mixLimiterFilters } from './filters.js';
import { planMusic } from './music.js';
import { fadeRamps, muteRamps, withRamps } from './ramps.js';
import { planRuns } from './runs.js';
import { sentenceRun } from './spoken.js';
import { clipVoices, placeRanges } from './voices.js';

/** The audio is cut and mixed sample by sample and encoded in one piece, so no join can click or drift. */
export function planAudio(
  clips: readonly Clip[],
  timeline: Timeline,
  preset: Preset,
  machine: Machine,
  { loudness, music }: { loudness?: number; music?: Music },
): { plan: AudioPlan; format: AudioFormat } | undefined {
  const { audio, container } = preset;
  const [heard, levelled] = [heardClips(clips), loudness !== undefined];
  const sentences = placeSentences(clips, timeline);
  const spoken = sentences.flatMap((sentence) => sentence.audio.facts.audio);
  const tracks = [...heard.flatMap(usedTracks), ...spoken, ...(music ? [{ sampleRate: 48_000, channels: 2 }] : [])];
  // A preset that fixes the sample rate describes a file with audio, so a silent recording gets a silent track.
  if (audio === 'none' || (tracks.length === 0 && !audio.sampleRate)) return undefined;
  const usual = chooseAudioFormat(audio, container, {
    sampleRate: Math.max(0, ...tracks.map(({ sampleRate }) => sampleRate)),
    channels: Math.max(1, ...tracks.map(({ channels }) => channels)),
  });
  // Music needs all that the preset usually gives.
  const format = followsContent(preset) && !music ? formatByContent(usual, heard, levelled, spoken.length > 0) : usual;
  const { sampleRate, channels } = format;
  const samples = sampleAt(timeline.frames, timeline.rate, sampleRate);
  const voices = clips.map((clip, index) => clipVoices(clip, index, timeline));
  const runs = [
    ...clips.flatMap((clip, index) => {
      const context = { timeline, format, machine, length: lengthInFrames(clip.source.facts, timeline.rate) };
      const fades = fadeRamps(clip, index, timeline, sampleRate);
      return (voices[index] ?? []).flatMap((voice) => {
        const ramps = [...muteRamps(placeRanges(voice.spans, voice.mutes, timeline), sampleRate), ...fades];
        return planRuns(voice, context).map((run) => withRamps(run, ramps));
      });
    }),
    ...sentences.map((sentence) => sentenceRun(sentence, format)),
    ...(music ? planMusic(music, voices.flat(), sentences, timeline, format, levelled) : []),
  ];
  const { filters, encode } = audioEncoding(format, container, samples);
  const mixes = music || spoken.length > 0 || heard.length > clips.length || timeline.overlaps.some(Boolean);
  // A loudness target brings its own limiter.
  const limiter = mixes && !levelled ? mixLimiterFilters(sampleRate) : [];
  const work = { sampleRate, channels, runs, loudness, filters: [...limiter, ...filters], encode };
  return {
    plan: { key: stepKey(machine, work), ...work, cost: samples * channels * (levelled ? 900 : 150) },
    format,
  };
}
