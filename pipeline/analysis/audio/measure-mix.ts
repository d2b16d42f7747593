import { runFfmpeg } from '../../../media/ffmpeg/index.js';
import { memoize, remove, scratchPath } from '../../../media/files/index.js';
import { audioSource, usedTracks } from '../../edits/index.js';
import { type Clip, engineVersion, type Mix, type OutputSpec } from '../../model/index.js';
import { audioGraph, followsContent, readInput, sourceRead } from '../../plan/index.js';
import type { TaskGroup } from '../../runtime/index.js';
import { chooseMix, measureTrack } from './choose-mix.js';
import { measureChannels } from './measure-channels.js';
import { analysisRate, PcmFile } from './pcm-file.js';

/** Decodes a clip's tracks at a low rate, and finds how to mix them. */
export function compareTracks(tasks: TaskGroup, clip: Clip): Promise<Mix> {
  const { tools, workspace, cache } = tasks.session;
  const [source, tracks] = [audioSource(clip), usedTracks(clip)];
  const { origin, duration } = source.facts;
  const measure = async (): Promise<Mix> => {
    const format = { codec: 'flac', sampleRate: analysisRate, channels: 2 } as const;
    const graph = tracks.map(
      (track) =>
        `${audioGraph([track], origin, format)},atrim=end_sample=${Math.ceil(duration * analysisRate)}[track${track.index}]`,
    );
    const outputs = tracks.map(({ index }) => ({
      url: scratchPath(workspace),
      options: ['-map', `[track${index}]`, '-f', 's16le'],
    }));
    await runFfmpeg(
      tools,
      { inputs: [readInput(sourceRead(source, []))], graph: graph.join(';'), outputs },
      tasks.ffmpegOptions,
    );
    const files = outputs.map(({ url }) => new PcmFile(url));
    try {
      return chooseMix(files.map((pcm, at) => measureTrack(tracks[at]?.index ?? 0, pcm)));
    } finally {
      for (const pcm of files) pcm.close();
      await Promise.all(outputs.map(({ url }) => remove(url)));
    }
  };
  return cache
    ? memoize(['mix', engineVersion, source.identity, tracks.map(({ index }) => index)], measure)
    : measure();
}

/** Finds how to mix a clip's tracks and channels, and what they hold, as far as these outputs need it. */
export async function measureMix(
  tasks: TaskGroup,
  clip: Clip,
  outputs: readonly OutputSpec[],
): Promise<Mix | undefined> {
  const tracks = usedTracks(clip);
  const heard = outputs.filter(({ preset }) => preset.audio !== 'none');
  if (heard.length === 0) return undefined;
  // A size cap may make the audio mono.
  const forMono = heard.some(
    ({ preset: { audio }, maxSize }) => (audio !== 'none' && audio.channels === 1) || maxSize !== undefined,
  );
  // `original` leaves stereo as it is.
  const leavesStereo = !forMono && heard.every(({ preset }) => preset.video.codec === 'copy');
  const mix = tracks.length > 1 ? await compareTracks(tasks, clip) : { copies: [], inverted: [], gain: 1 };
  const wanted = heard.some(({ preset }) => followsContent(preset)) ? 'content' : forMono ? 'mono' : 'stereo';
  const fewestChannels = wanted === 'content' ? 1 : leavesStereo ? 3 : 2;
  const [folds, contents]: [Mix['folds'], Mix['contents']] = [{}, {}];
  for (const track of tracks.filter(({ channels }) => channels >= fewestChannels)) {
    const { fold, content } = await measureChannels(tasks, clip, track, wanted);
    if (fold) folds[track.index] = fold;
    if (content) contents[track.index] = content;
  }
  return { ...mix, folds, contents };
}
