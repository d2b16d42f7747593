import { av1Codecs } from '../../media/containers/mp4.js';
import { portablePath } from '../../media/files/index.js';
import { streamType } from '../model/index.js';
import type { PublishedVideo } from './snippets.js';

/** A finished video that a page offers. One that browsers cannot play has no type, and is only a download. */
export interface OfferedVideo {
  file: string;
  type?: string;
  /** Where it lies until it is copied to `file`. */
  readFrom?: string;
  video?: { codec: string };
  audio?: { codec: string };
}

/** The `<source>`s for these videos. AV1 comes first, with a `codecs` string by which a browser that lacks it passes on. */
export async function sourcesOf(folder: string, videos: readonly OfferedVideo[]): Promise<PublishedVideo['sources']> {
  const sources: PublishedVideo['sources'] = [];
  for (const { file, type, readFrom = file, video, audio } of videos) {
    if (!type) continue;
    const describable = type === 'video/mp4' && video?.codec === 'av1';
    const codecs = describable && (await av1Codecs(readFrom, audio?.codec === 'aac'));
    sources.push({ file: portablePath(folder, file), type: codecs ? `${type}; codecs="${codecs}"` : type });
  }
  const isAv1 = ({ type }: (typeof sources)[number]): number => Number(type.includes('av01'));
  // A stream stays first, because its script takes over the player.
  return sources[0]?.type === streamType ? sources : sources.sort((a, b) => isAv1(b) - isAv1(a));
}
