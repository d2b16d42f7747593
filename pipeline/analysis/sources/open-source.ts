import { badInput } from '../../../media/errors.js';
import { losslessEncoder } from '../../../media/ffmpeg/lossless.js';
import { runFfmpeg } from '../../../media/ffmpeg/run.js';
import { memoize } from '../../../media/files/cache.js';
import { hashFile, hashOf } from '../../../media/files/hash.js';
import { displayPath, readableFile, revisionOf } from '../../../media/files/paths.js';
import { scratchPath } from '../../../media/files/scratch.js';
import type { ContainerFacts, MediaFacts } from '../../../media/probe/facts.js';
import { findIdrTimes } from '../../../media/probe/idr-frames.js';
import { probeAudio, probeVideo } from '../../../media/probe/probe.js';
import { safeInputOptions } from '../../../media/probe/scan.js';
import type { Source } from '../../model/job.js';
import { engineVersion } from '../../model/version.js';
import type { Session } from '../../runtime/session.js';

/** ffmpeg mends missing and restarting timestamps only when it reads a file from the start, so do that once. */
async function rewrap(
  file: string,
  facts: MediaFacts,
  { tools, workspace, signal }: Session,
): Promise<[string, MediaFacts]> {
  const copy = scratchPath(workspace);
  const maps = [facts.video, ...facts.audio].flatMap(({ index }) => ['-map', `0:${index}`]);
  const input = { url: `file:${file}`, options: safeInputOptions };
  // Where copying cannot give every frame a time, decoding can.
  const ways = [['-c:v', 'copy'], losslessEncoder()];
  for (const videoOptions of facts.brokenClock === 'jumps' ? ways : ways.slice(1)) {
    const output = { url: `file:${copy}`, options: [...maps, ...videoOptions, '-c:a', 'pcm_f32le', '-f', 'matroska'] };
    const run = runFfmpeg(tools, { inputs: [input], outputs: [output] }, { cwd: workspace, signal });
    const mended = await run.then(
      () => probeVideo(tools.ffprobe.path, copy, signal),
      (error: { refused?: boolean }) => (error.refused ? undefined : Promise.reject(error)),
    );
    if (!mended || mended.brokenClock) continue;
    const video = { ...mended.video, codec: facts.video.codec, profile: facts.video.profile };
    const audio = mended.audio.map((track, index) => ({ ...track, codec: facts.audio[index]?.codec ?? track.codec }));
    return [
      copy,
      { ...mended, video, audio, container: facts.container, bytes: facts.bytes, brokenClock: facts.brokenClock },
    ];
  }
  throw badInput(`${displayPath(file)} has timestamps that cannot be mended. Export it again from its recorder.`);
}

/** Probes a recording, or recalls what it was found to be if it has not changed since. Gives its facts and identity. */
export async function examineSource(
  file: string,
  { tools, signal, cache, examined }: Session,
): Promise<[MediaFacts, string]> {
  const inputs = ['source', engineVersion, tools.ffprobe.path, file, revisionOf(await readableFile(file))];
  const key = hashOf(inputs);
  const examine = async (): Promise<[MediaFacts, string]> => {
    // Both read the whole file, so side by side they share the disk's work. A file that is refused need not be hashed to its end.
    const refused = new AbortController();
    const identity = cache
      ? hashFile(file, AbortSignal.any([refused.signal, ...(signal ? [signal] : [])]))
      : Promise.resolve(key);
    identity.catch(() => undefined);
    try {
      return [await probeVideo(tools.ffprobe.path, file, signal), await identity];
    } finally {
      refused.abort();
    }
  };
  const kept = examined?.get(key);
  examined?.delete(key);
  return kept ?? (cache ? memoize(inputs, examine) : examine());
}

export async function openSource(file: string, session: Session): Promise<Source> {
  const [found, identity] = await examineSource(file, session);
  const [readable, facts] = found.brokenClock ? await rewrap(file, found, session) : [file, found];
  return { file: readable, name: displayPath(file), identity, facts };
}

export async function addIdrTimes(source: Source, { tools, workspace, signal, cache }: Session): Promise<void> {
  if (source.facts.video.codec !== 'h264' || source.idrTimes) return;
  const find = (): Promise<number[]> => findIdrTimes(tools, source.file, source.facts, { cwd: workspace, signal });
  source.idrTimes = await (cache ? memoize(['entry points', engineVersion, source.identity], find) : find());
}

export async function openAudio(file: string, { tools, signal }: Session): Promise<Source<ContainerFacts>> {
  const inputs = ['sound', engineVersion, tools.ffprobe.path, file, revisionOf(await readableFile(file))];
  const examine = async (): Promise<[ContainerFacts, string]> => [
    await probeAudio(tools.ffprobe.path, file, signal),
    await hashFile(file, signal),
  ];
  const [facts, identity] = await memoize(inputs, examine);
  return { file, name: displayPath(file), identity, facts };
}
