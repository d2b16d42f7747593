import { runFfmpeg } from '../../../media/ffmpeg/run.js';
import { memoize } from '../../../media/files/cache.js';
import { remove, scratchPath } from '../../../media/files/scratch.js';
import { audioOf, tracksOf } from '../../model/clip.js';
import type { Clip, OutputSpec } from '../../model/job.js';
import type { Mix } from '../../model/mix.js';
import { engineVersion } from '../../model/version.js';
import { audioGraph } from '../../plan/audio/filters.js';
import { readInput, readOf } from '../../plan/commands.js';
import type { TaskGroup } from '../../runtime/task-group.js';
import { chooseMix, measureTrack } from './choose-mix.js';
import { analysisRate, PcmFile } from './pcm-file.js';

/** Whether any of these outputs mixes a clip's tracks or channels. A size cap may make the audio mono. */
export function needsMix(clip: Clip, outputs: readonly OutputSpec[]): boolean {
  const tracks = tracksOf(clip);
  return outputs.some(({ preset: { audio }, maxSize }) => {
    if (audio === 'none') return false;
    return tracks.length > 1 || (tracks[0]?.channels === 2 && (audio.channels === 1 || maxSize !== undefined));
  });
}

/** Decodes a clip's tracks at a low rate, and finds how to mix them. */
export function measureMix(tasks: TaskGroup, clip: Clip): Promise<Mix> {
  const { tools, workspace, cache } = tasks.session;
  const [source, tracks] = [audioOf(clip), tracksOf(clip)];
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
      { inputs: [readInput(readOf(source, []))], graph: graph.join(';'), outputs },
      tasks.ffmpegOptions,
    );
    const files = outputs.map(({ url }) => new PcmFile(url));
    try {
      const measured = files.map((pcm, at) => measureTrack(tracks[at]?.index ?? 0, pcm));
      // Only a stereo track can be folded by its two channels.
      return chooseMix(
        measured.map((track, at) => (tracks[at]?.channels === 2 ? track : { ...track, fold: undefined })),
      );
    } finally {
      for (const pcm of files) pcm.close();
      await Promise.all(outputs.map(({ url }) => remove(url)));
    }
  };
  return cache
    ? memoize(['mix', engineVersion, source.identity, tracks.map(({ index }) => index)], measure)
    : measure();
}
