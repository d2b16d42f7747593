import path from 'node:path';
import { badInput } from '../../media/errors.js';
import { displayPath, fileIdentity } from '../../media/files/index.js';
import { openClips, openFinished, ownCaptions } from '../analysis/index.js';
import { withRanges } from '../edits/index.js';
import { performJob } from '../execute/index.js';
import { resolvePreset } from '../input/index.js';
import type { Result, WriteOptions } from '../model/api-types.js';
import type { ChapterStart, Cue, Edit } from '../model/index.js';
import {
  browserType,
  chaptersFromZero,
  cuesFromZero,
  fileClip,
  placeChapters,
  placeCues,
  playbackLimit,
  timelineOf,
  videoLimit,
} from '../model/index.js';
import { obstacleToCopying } from '../plan/index.js';
import { guardFolder, writeFolder } from '../publish/folder.js';
import { checkPoster, pageNames, type Site, siteContents } from '../publish/site.js';
import { noteStaleVideos } from '../publish/stale.js';
import type { Session } from '../runtime/index.js';

export interface SingleVideo extends Omit<Site, 'videos' | 'recordings' | 'cues' | 'chapters' | 'local'> {
  clip: { file: string; cues?: Cue[]; chapters?: ChapterStart[] };
  inputs: string[];
  /** Serve a playable video from where it is, instead of putting it into the folder. */
  leaveInPlace?: boolean;
}

/** Captions without a language are in the page's, unless another track has it. */
const inLanguage = (cues: Cue[], language: string | undefined): Cue[] =>
  cues.some((cue) => cue.language === language)
    ? cues
    : cues.map((cue) => ({ ...cue, language: cue.language ?? language }));

/** Publishes one finished video, first making the MP4 that its page needs unless the folder has it already. */
export async function publishVideo(single: SingleVideo, session: Session, options: WriteOptions): Promise<Result> {
  const { folder, title } = single;
  const source = await openFinished(single.clip.file, session);
  const { cues, chapters = [] } = single.clip;
  const clip = {
    file: single.clip.file,
    cues: cues && cuesFromZero(cues, source, session.note),
    chapters: chaptersFromZero(chapters, source, session.note),
  };
  const { base, name } = path.parse(clip.file);
  const twin = path.join(folder, base);
  const there = (await fileIdentity(twin)) === (await fileIdentity(clip.file));
  const { facts } = source;
  const type = browserType(facts);
  if (facts.container === 'hls' && !there)
    throw badInput(`${displayPath(clip.file)} is a stream. Publish it into its own folder, or from a project.`);
  checkPoster(single.poster, facts.duration);
  const guard = { inputs: [clip.file, ...single.inputs], force: options.force };
  const inPlace = type !== undefined && (there || single.leaveInPlace);
  // A preview has only this machine's browser to serve, and most play AV1.
  const asIs = inPlace && (!playbackLimit(facts) || (single.leaveInPlace && facts.video.codec === 'av1'));
  const offered =
    asIs ||
    (inPlace && there) ||
    (['flv', 'webm'].includes(facts.container) && base.toLowerCase().endsWith(`.${facts.container}`));
  const copied = offered && !there && !single.leaveInPlace;
  await guardFolder(folder, [...pageNames, ...(copied ? [base] : [])], guard);

  const videos: Site['videos'] = offered
    ? [{ file: twin, type, readFrom: clip.file, video: facts.video, audio: facts.audio[0] }]
    : [];
  let result: Result = { outputs: [], notes: session.notes };
  if (!asIs) {
    const original = (await resolvePreset('original', folder)).preset;
    const copyable =
      type === 'video/mp4' &&
      !videoLimit(facts) &&
      !obstacleToCopying(await openClips([fileClip(clip.file)], session), original);
    const preset = copyable ? original : (await resolvePreset('web-mp4', folder, session.tools.encoders)).preset;
    const file = path.join(folder, `${name}${there && /\.mp4$/i.test(base) ? '-web' : ''}.mp4`);
    const captions: Edit[] = clip.cues ? [{ kind: 'captions', cues: inLanguage(clip.cues, single.language) }] : [];
    const clips = [fileClip(clip.file, [...captions, { kind: 'chapters', starts: clip.chapters }])];
    const job = { title, clips, outputs: [{ file, preset }], inputs: single.inputs };
    result = await performJob(job, session, options);
    videos.unshift({ file, type: 'video/mp4' });
  }
  if (options.dryRun) return result;

  const timeline = timelineOf([withRanges({ spec: fileClip(clip.file), source })], facts.video.rate);
  const words = {
    cues: placeCues([{ cues: clip.cues ?? (await ownCaptions(source, session)), duration: facts.duration }], timeline),
    chapters: placeChapters([clip.chapters.length > 0 ? clip.chapters : (facts.chapters ?? [])], timeline),
  };
  const site = { ...single, ...words, videos, recordings: [clip.file], local: single.leaveInPlace };
  const { contents, video } = await siteContents(site, session);
  await writeFolder(folder, new Map([...(copied ? [[base, { copyOf: clip.file }] as const] : []), ...contents]), {
    ...guard,
    note: session.note,
    video,
  });
  await noteStaleVideos(folder, [clip.file, ...videos.map(({ file }) => file)], session.note);
  return result;
}
