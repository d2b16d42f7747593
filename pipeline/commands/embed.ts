import { readFile } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { choice, fileName, text } from '../../fields/index.js';
import { badInput } from '../../media/errors.js';
import { displayPath, statIfThere } from '../../media/files/index.js';
import { quotePath } from '../../media/shell/quote.js';
import { openFinished } from '../analysis/index.js';
import { parseOrThrow, runOptionFields } from '../input/index.js';
import type { RunOptions } from '../model/api-types.js';
import { browserType, playbackLimit } from '../model/index.js';
import { findPage, readPublished, seenFrom } from '../publish/published.js';
import type { PublishedVideo } from '../publish/snippets.js';
import { flashSnippet, html5Snippet, iframeSnippet, isAbsolute, markdownSnippet } from '../publish/snippets.js';
import { sourcesOf } from '../publish/sources.js';
import { urlOf, webAddress } from '../publish/urls.js';
import { type Session, withSession } from '../runtime/index.js';

/** Options of {@link embed}. */
export interface EmbedOptions extends RunOptions {
  /** `html5` by default. */
  format?: 'html5' | 'flash' | 'iframe' | 'markdown';
  /** Where the video's folder will be on the web. By default it is the address that the folder was published with. */
  baseUrl?: string;
  /** By default the published title, or else the file's name. */
  title?: string;
  /** The Flash player that the `flash` format loads. */
  playerUrl?: string;
}

/** What {@link embed} made. */
export interface EmbedResult {
  format: NonNullable<EmbedOptions['format']>;
  snippet: string;
  notes: string[];
}

const schema = z.strictObject({
  video: fileName,
  format: choice(['html5', 'flash', 'iframe', 'markdown'], { html: 'html5', md: 'markdown' }).default('html5'),
  baseUrl: webAddress.optional(),
  title: text.optional(),
  playerUrl: webAddress.optional(),
  ...runOptionFields,
});

/** The video as its folder published it, or else on its own. It has no sources if browsers cannot play it. */
async function present(file: string, session: Session): Promise<PublishedVideo> {
  const { facts } = await openFinished(file, session);
  const { dir, name } = path.parse(file);
  const page = await findPage(file);
  if (page) return seenFrom(dir, page.folder, page.video);
  const { width, height } = facts.video;
  const offered = { file, type: browserType(facts), video: facts.video, audio: facts.audio[0] };
  return { title: name, width, height, sources: await sourcesOf(path.dirname(file), [offered]), tracks: [] };
}

async function presentPlayable(file: string, session: Session): Promise<PublishedVideo> {
  const video = await present(file, session);
  const limit = video.sources.length === 1 && playbackLimit((await openFinished(file, session)).facts);
  if (limit)
    session.note(
      `${displayPath(file)} is ${limit}, which some common browsers cannot play. "screencast publish" makes an MP4 that they all can.`,
    );
  if (video.sources.length > 0) return video;
  const { dir, name, ext } = path.parse(file);
  const lengthOf = async (each: string): Promise<number> => (await openFinished(each, session)).facts.duration;
  let mp4 = '';
  for (const suffix of ext.toLowerCase() === '.mp4' ? ['-web'] : ['', '-web']) {
    mp4 = path.join(dir, `${name}${suffix}.mp4`);
    if (!(await statIfThere(mp4))) break;
    // A file of the same name and another length is another video, or another edit of it.
    const twin = Math.abs((await lengthOf(mp4)) - (await lengthOf(file))) < 0.6 && (await present(mp4, session));
    if (twin && twin.sources.length > 0) {
      session.note(`Browsers cannot play ${displayPath(file)}, so the snippet uses ${displayPath(mp4)}.`);
      return twin;
    }
  }
  throw badInput(
    `Browsers cannot play ${displayPath(file)}. Make an MP4 and embed that:\n  screencast transcode ${quotePath(file)} -o ${quotePath(mp4)}`,
  );
}

/**
 * Makes the text that puts a video on a page or in a README. Sizes come from the file.
 * @example const { snippet } = await embed('site/tour.mp4', { baseUrl: 'https://example.com/tour/' });
 * @throws {ScreencastError} What {@link probe} throws.
 */
export async function embed(video: string, options: EmbedOptions = {}): Promise<EmbedResult> {
  const { format, baseUrl: givenUrl, title, playerUrl } = parseOrThrow(schema, { ...options, video });
  return withSession(options, async (session) => {
    const file = path.resolve(video);
    const found = await (format === 'flash' ? present : presentPlayable)(file, session);
    const titled = { ...found, title: title ?? found.title };
    const baseUrl = givenUrl ?? found.baseUrl ?? (await readPublished(path.dirname(file)))?.baseUrl;
    if (!isAbsolute(baseUrl))
      session.note(
        "The snippet's URLs are relative, so it works only on a page beside the video. To paste it elsewhere, give --base-url.",
      );
    else if (format === 'html5' && found.streamScript)
      session.note(
        'On another site, a stream plays only if its host allows that by CORS. The iframe format needs no such setting.',
      );
    const done = (snippet: string): EmbedResult => ({ format, snippet, notes: session.notes });
    if (format === 'flash') {
      if (!playerUrl) throw badInput('The flash format needs a Flash player to load. Give its URL with --player-url.');
      return done(flashSnippet(titled, urlOf(path.basename(file), baseUrl), playerUrl));
    }
    if (format !== 'html5' && !found.page) {
      session.note('The snippet points at the video itself. Publish the video first to point at a page with a player.');
    }
    if (format !== 'html5') return done({ iframe: iframeSnippet, markdown: markdownSnippet }[format](titled, baseUrl));
    const texts = new Map<string, string>();
    for (const { file: name } of found.tracks)
      await readFile(path.join(path.dirname(file), name), 'utf8').then((text) => texts.set(name, text), String);
    return done(html5Snippet(titled, baseUrl, texts));
  });
}
