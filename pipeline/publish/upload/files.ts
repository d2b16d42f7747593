import path from 'node:path';
import { streamParts } from '../../../media/containers/hls.js';
import { badInput } from '../../../media/errors.js';
import { displayPath, isInside, portablePath, realPath, statIfThere } from '../../../media/files/index.js';
import { streamType } from '../../model/index.js';
import { readManifest } from '../folder.js';
import { inPage, linkedName, readPublished, seenFrom } from '../published.js';

const contentTypes: Record<string, string> = {
  ...{ '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.txt': 'text/plain', '.vtt': 'text/vtt' },
  ...{ '.jpg': 'image/jpeg', '.gif': 'image/gif', '.webp': 'image/webp' },
  ...{ '.mp4': 'video/mp4', '.m4v': 'video/mp4', '.m4s': 'video/iso.segment', '.webm': 'video/webm' },
  ...{ '.mov': 'video/quicktime', '.mkv': 'video/x-matroska', '.flv': 'video/x-flv', '.m3u8': streamType },
};

export interface SiteFile {
  /** Relative to the folder, with forward slashes. */
  name: string;
  file: string;
  bytes: number;
  contentType: string;
  cacheControl: string;
  /** Each file points only at those of earlier stages. */
  stage: number;
}

function describe(name: string, file: string, bytes: number): SiteFile {
  const type = contentTypes[path.extname(name).toLowerCase()] ?? 'application/octet-stream';
  // A folder of segments is named after its content. Other names are reused, perhaps for a redacted version, so they expire soon.
  const segment = /(^|\/)hls-[0-9a-f]{12}\//.test(name);
  const entry = /^text\/html/.test(type) || type === streamType;
  const cacheControl = segment ? 'public, max-age=31536000, immutable' : entry ? 'no-cache' : 'public, max-age=300';
  const stage = name === 'index.html' ? 4 : type === 'text/html' ? 3 : type === streamType ? 2 - Number(segment) : 0;
  return {
    name,
    file,
    bytes,
    contentType: type.startsWith('text/') ? `${type}; charset=utf-8` : type,
    cacheControl,
    stage,
  };
}

/** The files of one page: those that we wrote for it, its videos and their segments. */
async function pageFiles(folder: string): Promise<string[]> {
  const { files, stale = [] } = await readManifest(folder);
  const { sources = [], downloads = [] } = (await readPublished(folder)) ?? {};
  const own = [
    ...Object.keys(files).filter((name) => !stale.includes(name)),
    ...sources.map(({ file }) => file),
    ...downloads,
  ];
  const all = own.map((name) => path.join(folder, name));
  for (const playlist of all.filter((file) => file.endsWith('.m3u8'))) {
    const parts = await streamParts(playlist);
    if (!parts) throw badInput(`${displayPath(playlist)} lacks some of its segments. Build it again, and then upload.`);
    all.push(...parts, path.join(path.dirname(parts[0] ?? ''), 'index.m3u8'));
  }
  return all;
}

/** What we published in a folder, and its address if that is known. Nothing else in it is ever listed. */
export async function publishedFiles(folder: string): Promise<{ files: SiteFile[]; baseUrl?: string }> {
  if (!('index.html' in (await readManifest(folder)).files))
    throw badInput(
      `${displayPath(folder)} holds no page that screencast published. Make one with "screencast publish", "publish:" in a project, or "batch --publish".`,
    );
  // A batch's index links to a page for each video.
  const links = await inPage(folder, /<a class="poster" href="([^"]*)\/index\.html"/g);
  const pages = [folder, ...links.map((link) => path.join(folder, linkedName(link)))];
  const [root, files] = [await realPath(folder), [] as SiteFile[]];
  for (const file of new Set((await Promise.all(pages.map(pageFiles))).flat())) {
    const found = await statIfThere(file);
    if (!found)
      throw badInput(`${displayPath(file)} is missing, so its page would be broken. Publish again, and then upload.`);
    if (!isInside(folder, file) || !isInside(root, await realPath(file)))
      throw badInput(
        `The page uses ${displayPath(file)}, which lies outside ${displayPath(folder)}. Upload the folder that holds both.`,
      );
    files.push(describe(portablePath(folder, file), file, found.size));
  }
  const page = pages[1] ?? folder;
  const video = await readPublished(page);
  return { files: files.sort((a, b) => a.stage - b.stage), baseUrl: video && seenFrom(folder, page, video).baseUrl };
}
