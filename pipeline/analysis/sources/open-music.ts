import { badInput, problemsError, ScreencastError } from '../../../media/errors.js';
import { memoize } from '../../../media/files/index.js';
import { factsVersion, type Music, type MusicSpec, mergeRanges } from '../../model/index.js';
import { audioGraph, sourceRead } from '../../plan/index.js';
import { type Session, TaskGroup } from '../../runtime/index.js';
import { power, sum } from '../audio/channel-levels.js';
import { stereoWindows } from '../audio/decode.js';
import { openAudio } from './open-source.js';

const format = { codec: 'flac', sampleRate: 16_000, channels: 2 } as const;
const windowsPerSecond = 100;
const shortestSeconds = 0.5;

/** The part to repeat, from the power of each window. */
function findLoop(powers: readonly number[]): Pick<Music, 'loop' | 'level'> | undefined {
  const mean = sum(powers) / powers.length;
  const heard = mergeRanges(powers.flatMap((each, at) => (each > power(-20) * mean ? { from: at, to: at + 1 } : [])));
  const [first, last] = [heard[0], heard.at(-1)];
  if (!first || !last || mean < power(-80)) return undefined;
  const longestRest = heard.reduce((most, { from }, index) => Math.max(most, from - (heard[index - 1]?.to ?? from)), 0);
  // A rest at the ends that is no longer than those inside belongs to the rhythm.
  const isRest = first.from + powers.length - last.to <= Math.min(longestRest + 2, windowsPerSecond / 2);
  const [from, to] = isRest ? [0, powers.length] : [first.from, last.to];
  // A piece that dies away is crossfaded into its start. One that is cut to loop keeps its beat.
  const ending = powers.slice(Math.max(from, to - windowsPerSecond), to);
  const diesAway = !isRest && ending.every((each) => each < power(-3) * mean);
  const overlap = diesAway ? Math.min(2, (to - from) / windowsPerSecond / 4) : 0.02;
  const level = Number((10 * Math.log10(sum(powers.slice(from, to)) / (to - from))).toFixed(1));
  return { loop: { from: from / windowsPerSecond, to: to / windowsPerSecond, overlap }, level };
}

async function measureMusic({ file, volume }: MusicSpec, session: Session): Promise<Music> {
  const source = await openAudio(file, session);
  const { audio, origin, duration } = source.facts;
  const read = sourceRead(source, [], audioGraph(audio.slice(0, 1), origin, format));
  const tasks = new TaskGroup(session);
  const measure = async (): Promise<{ found: ReturnType<typeof findLoop> }> => {
    const powers: number[] = [];
    const length = format.sampleRate / windowsPerSecond;
    for await (const window of stereoWindows(tasks, read, { ...format, seconds: duration, length }))
      powers.push(window.reduce((total, value) => total + value * value, 0) / window.length);
    return { found: findLoop(powers) };
  };
  const { found } = await memoize(['music', factsVersion, source.identity], measure);
  if (!found) throw badInput(`${source.name} holds only silence. Give a file with music.`);
  if (found.loop.to - found.loop.from < shortestSeconds)
    throw badInput(
      `${source.name} has under ${shortestSeconds} s of sound, which is too short to loop. Give a longer file.`,
    );
  return { source, volume, ...found };
}

/** Opens and measures a project's music. What is wrong with the file is reported at its line. */
export async function openMusic(spec: MusicSpec, session: Session): Promise<Music> {
  try {
    return await measureMusic(spec, session);
  } catch (error) {
    if (!(error instanceof ScreencastError && error.code === 'invalid-input')) throw error;
    throw problemsError('invalid-input', [
      { file: spec.file, key: 'audio.music', message: `${spec.place}: ${error.message}` },
    ]);
  }
}
