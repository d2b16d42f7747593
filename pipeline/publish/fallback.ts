import { mkdtemp } from 'node:fs/promises';
import path from 'node:path';
import { displayPath } from '../../media/files/index.js';
import { openFinished } from '../analysis/index.js';
import { performJob } from '../execute/index.js';
import { resolvePreset } from '../input/index.js';
import { fileClip, playbackLimit, type Source } from '../model/index.js';
import type { Session } from '../runtime/index.js';
import type { Contents } from './folder.js';
import type { OfferedVideo } from './sources.js';

/**
 * A page's videos, led by one that all common browsers play, because a browser may take a source and then show no picture.
 * If there is none, an H.264 copy is made. It is one of the page's `files`, so it goes when it is no longer needed.
 * `opened` is the leading video, where that has been probed.
 */
export async function withFallback(
  folder: string,
  videos: readonly OfferedVideo[],
  session: Session,
): Promise<{ videos: OfferedVideo[]; files: Contents; opened?: Source }> {
  let best: { file: string; opened: Source; limit: string } | undefined;
  for (const video of videos.filter(({ type }) => type)) {
    const opened = await openFinished(video.readFrom ?? video.file, session);
    const limit = playbackLimit(opened.facts);
    if (!limit) return { videos: [video, ...videos.filter((each) => each !== video)], files: new Map(), opened };
    best ??= { file: video.file, opened, limit };
  }
  if (!best) return { videos: [...videos], files: new Map() };

  let name = `${path.parse(best.file).name}-h264.mp4`;
  while (videos.some(({ file }) => path.basename(file) === name)) name = name.replace(/\.mp4$/, '-web.mp4');
  const made = path.join(await mkdtemp(path.join(session.workspace, 'fallback-')), name);
  const { preset } = await resolvePreset('web-mp4', folder, session.tools.encoders);
  // The job's own notes would name a temporary file.
  const quiet = { ...session, note: (): void => undefined };
  await performJob({ clips: [fileClip(best.opened.file)], outputs: [{ file: made, preset }], inputs: [] }, quiet, {});
  const file = path.join(folder, name);
  session.note(
    `${displayPath(best.file)} is ${best.limit}, which some common browsers cannot play, so the page also offers ${displayPath(file)}. An output with the preset web-mp4 would take its place.`,
  );
  return {
    videos: [{ file, type: 'video/mp4', readFrom: made }, ...videos],
    files: new Map([[name, { copyOf: made }]]),
  };
}
