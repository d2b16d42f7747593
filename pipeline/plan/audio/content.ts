import type { AudioFacts } from '../../../media/probe/facts.js';
import { type AudioCodec, audioCodecs, type Preset } from '../../../presets/index.js';
import { audioParts, usedTracks } from '../../edits/index.js';
import { type AudioContent, type Clip, chosenFold, clamp } from '../../model/index.js';
import type { AudioFormat } from './encoder.js';

type Kind = AudioContent['kind'];

/** Bits a second for one channel. docs/performance.md has what they do to speech. */
const bitrates: Partial<Record<AudioCodec, Record<Kind, number>>> = {
  aac: { silence: 8000, faint: 20_000, speech: 48_000, music: 64_000 },
  opus: { silence: 6000, faint: 20_000, speech: 32_000, music: 48_000 },
};

/** The fewest bits for a channel of another codec's audio, since that codec may need far fewer. */
const fewestAcrossCodecs = 32_000;

/** The highest sample rate that so many bits for a channel can fill. */
const sampleRateFor = (bits: number): number =>
  bits < 12_000 ? 8000 : bits < 26_000 ? 16_000 : bits < 36_000 ? 24_000 : bits < 56_000 ? 32_000 : 48_000;

/** Whether a preset leaves its audio to the content. One that states a rate, channels or bits does not. */
export function followsContent({ audio, video }: Preset): boolean {
  if (audio === 'none' || video.codec === 'copy') return false;
  return audio.codec in bitrates && !audio.sampleRate && !audio.channels && !audio.bitrate;
}

function contentOf({ mix }: Clip, { index, channels }: AudioFacts): AudioContent {
  return mix?.contents?.[index] ?? { kind: 'music', mono: channels === 1, sounding: 1 };
}

/** The bits a second that one clip's audio needs, those that its source had, and whether one channel holds it. */
function needsOf(clip: Clip, codec: AudioCodec, levelled: boolean): { wanted: number; had: number; mono: boolean } {
  const table = bitrates[codec] as Record<Kind, number>;
  const raised = levelled || audioParts(clip.spec, 'gain').some((gain) => gain > 0);
  const tracks = usedTracks(clip).map((track) => {
    const content = contentOf(clip, track);
    const quiet = content.kind === 'silence' || content.kind === 'faint';
    // What is turned up is no longer faint.
    const kind = quiet && raised ? 'speech' : content.kind;
    const channels = content.mono ? 1 : 2;
    const wanted = channels * Math.min(table[kind], 2 * track.sampleRate);
    // Encoders spend next to nothing on digital silence, so the source's rate is taken over the rest.
    const own = track.bitrate / Math.max(0.05, content.sounding) || wanted;
    const had = track.codec === codec ? own : Math.max(own, channels * fewestAcrossCodecs);
    return { wanted, had, mono: content.mono };
  });
  return {
    wanted: Math.max(0, ...tracks.map(({ wanted }) => wanted)),
    had: tracks.reduce((sum, { had }) => sum + had, 0),
    mono: tracks.every(({ mono }) => mono),
  };
}

/** The format that the clips' audio calls for, within `usual`, which is what the preset gives any source of their rate and channels. */
export function formatByContent(
  usual: AudioFormat,
  clips: readonly Clip[],
  levelled: boolean,
  voiced = false,
): AudioFormat {
  const { codec } = usual;
  const needs = clips.map((clip) => needsOf(clip, codec, levelled));
  const speech = bitrates[codec]?.speech ?? 0;
  if (voiced) needs.push({ wanted: speech, had: Number.POSITIVE_INFINITY, mono: true });
  const distinct = needs.every(({ mono }) => mono) ? 1 : usual.channels;
  // One channel measures 3 LU under the same sound on two, so at a loudness target it would play that much louder.
  // Inputs that are folded are promised on both sides.
  const folded = clips.some((clip) => usedTracks(clip).some((track) => chosenFold(clip.mix, track, 2)));
  const channels = levelled || folded ? usual.channels : distinct;
  // A second channel that repeats the first costs little.
  const repeat = channels > distinct ? 1.25 : 1;
  const bits = needs.reduce((most, { wanted, had }) => Math.max(most, Math.min(repeat * wanted, had)), 0);
  const highestRate = codec === 'opus' ? usual.sampleRate : sampleRateFor(bits / repeat / distinct);
  const sampleRate = Math.min(usual.sampleRate, highestRate);
  const { min = 0, max = bits } = audioCodecs[codec].bitrates?.(sampleRate, channels) ?? {};
  return { codec, sampleRate, channels, bitrate: clamp(1000 * Math.floor(bits / 1000), min, max) };
}

/** Whether a clip's track plays in browsers as it is, and encoding it as `format` would save too little to be worth the loss. */
export function isWorthCopying(clip: Clip, { codec, bitrate = 0 }: AudioFormat): boolean {
  return usedTracks(clip).every(
    (track) =>
      track.codec === codec &&
      /^(LC|HE-AAC(v2)?)$/.test(track.profile ?? '') &&
      track.channels <= 2 &&
      track.sampleRate <= 48_000 &&
      track.bitrate <= Math.min(1.5 * bitrate, 140_000) &&
      !chosenFold(clip.mix, track, 2) &&
      !contentOf(clip, track).damaged &&
      !clip.source.facts.cutShort,
  );
}
