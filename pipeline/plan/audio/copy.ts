import type { AudioFacts } from '../../../media/probe/facts.js';
import { containers, type Preset } from '../../../presets/index.js';
import { usedTracks } from '../../edits/index.js';
import { type Clip, type Machine, secondsAt, type Timeline } from '../../model/index.js';
import { sourceRead } from '../commands.js';
import { stepKey } from '../key.js';
import type { AudioCopy, AudioPlan, Expectation } from '../plan.js';
import { seekAudio } from '../seek.js';
import { soleRange } from './commands.js';

/** Seconds of audio that a decoder needs before its output is right. */
const preroll = 0.06;

/** Audio packets cannot be cut, so audio is copied only as one range, into a container whose edit list hides the preroll. */
export function planAudioCopy(
  encoded: AudioPlan,
  clips: readonly Clip[],
  { pieces, rate }: Timeline,
  { container }: Preset,
  machine: Machine,
): { plan: AudioCopy; format: NonNullable<Expectation['audio']> } | undefined {
  const [[clip], [piece], [track, anotherTrack]] = [clips, pieces, clips.flatMap(usedTracks)];
  const { run } = soleRange(encoded) ?? {};
  if (!clip || !piece || !track || anotherTrack || !run || run.processed || clip.narration) return undefined;
  const [from, to] = [secondsAt(piece.from, rate), secondsAt(piece.to, rate)];
  const fits = ['mp4', 'mov'].includes(container) && containers[container].audio.some((codec) => codec === track.codec);
  // Packets of MP3 lose their times on the way, and a mended source no longer has its own.
  const copyable = track.codec !== 'mp3' && !clip.source.facts.mended;
  if (!isGapless(track) || !fits || !copyable || track.start > from + 0.001 || track.end < to - 0.03) return undefined;

  const { identity, facts } = clip.source;
  const start = facts.origin + from;
  const seek = from > preroll ? seekAudio(facts, from - preroll) : [];
  if (from > preroll && seek.length === 0) return undefined;
  const range = [...(from > preroll ? ['-copypriorss', '0'] : []), '-to', (facts.origin + to).toFixed(6)];
  // NUT keeps timestamps exactly, once they are lifted clear of zero.
  const lift = 10;
  const copy = ['-map', `0:${track.index}`, '-c', 'copy', ...range, '-output_ts_offset', `${lift}`, '-f', 'nut'];
  const read = sourceRead(clip.source, seek);
  const entire = from === 0 && track.end <= to + 0.05 ? { stream: track.index, origin: facts.origin } : undefined;
  const key = stepKey(machine, identity, start, copy);
  return { plan: { key, read, copy, start: start + lift, entire }, format: track };
}

/** MP4 cannot hold a gap or an overlap, and players would lose sync over it. */
export const isGapless = ({ sampleSeconds = 0, start, end, skips }: AudioFacts): boolean =>
  !skips && Math.abs(sampleSeconds - (end - start)) < 0.05;
