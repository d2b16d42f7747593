import { languageName } from '../../media/text/language.js';
import { html, type Markup, markdownText } from './markup.js';
import { urlOf, withQuery } from './urls.js';

/** A video as the web sees it. Files are named relative to its folder, with forward slashes. */
export interface PublishedVideo {
  title: string;
  width: number;
  height: number;
  /** What browsers can play, best first. */
  sources: { file: string; type: string }[];
  poster?: string;
  tracks: { file: string; kind: 'captions' | 'chapters'; language: string }[];
  /** The full page and the bare player, where they exist. */
  page?: string;
  player?: string;
  /** The script that plays the first source, where that is a stream. */
  streamScript?: string;
  /** Where the folder is on the web, if that was given. */
  baseUrl?: string;
  /** Every video that the page offers, playable or not. */
  downloads?: string[];
}

const controlBar = 16;

/** Stands for the page's own address, which its script fills in. */
export const folderPlaceholder = '%FOLDER%';

/** A browser loads a track from another origin only if that host allows it, so a snippet carries its captions with it. */
const inlineTrack = (text: string): string => `data:text/vtt;base64,${Buffer.from(text).toString('base64')}`;

export const isAbsolute = (base = ''): boolean => /^(https?:)?\/\//i.test(base);

/** `texts` holds the text of each track that is to go inline. */
export function videoElement(
  video: PublishedVideo,
  base?: string,
  extra?: Markup,
  texts?: ReadonlyMap<string, string>,
): Markup {
  const { title, width, height, sources, poster, tracks } = video;
  const several = tracks.filter(({ kind }) => kind === 'captions').length > 1;
  const lines = [
    ...sources.map(({ file, type }) => html`<source src="${urlOf(file, base)}" type="${type}">`),
    ...tracks.map(({ file, kind, language }, index) => {
      const label = kind === 'captions' ? (several ? languageName(language) : 'Captions') : 'Chapters';
      const text = texts?.get(file);
      const address = text === undefined ? urlOf(file, base) : inlineTrack(text);
      return html`<track kind="${kind}" src="${address}" srclang="${language}" label="${label}"${kind === 'captions' && index === 0 && ' default'}>`;
    }),
    html`<a href="${urlOf(sources[0]?.file ?? '', base)}">${sources[0]?.file.endsWith('.m3u8') ? 'Open' : 'Download'} ${title}</a>`,
  ];
  const posterAttribute = poster && html` poster="${urlOf(poster, base)}"`;
  return html`<video controls playsinline preload="metadata" width="${width}" height="${height}"${posterAttribute} aria-label="${title}"${extra}>
${lines.map((line) => html`  ${line}\n`)}</video>`;
}

export function html5Snippet(
  video: PublishedVideo,
  base: string | undefined,
  texts: ReadonlyMap<string, string>,
): string {
  const inline = isAbsolute(base) || base === folderPlaceholder ? texts : undefined;
  const script = video.streamScript && html`\n<script src="${urlOf(video.streamScript, base)}"></script>`;
  return html`${videoElement(video, base, html` style="max-width: 100%; height: auto"`, inline)}${script}`.text;
}

export function iframeSnippet({ title, width, height, player, sources }: PublishedVideo, base?: string): string {
  const style = `max-width: 100%; height: auto; aspect-ratio: ${width} / ${height}; border: 0`;
  const address = urlOf(player ?? sources[0]?.file ?? '', base);
  return html`<iframe src="${address}" width="${width}" height="${height}" title="${title}" style="${style}" loading="lazy" allowfullscreen></iframe>`
    .text;
}

/** A README cannot hold a player, so this links to one, from the poster where there is one. */
export function markdownSnippet({ title, poster, page, sources }: PublishedVideo, base?: string): string {
  const label = poster ? `![${markdownText(title)}](${urlOf(poster, base)})` : markdownText(title);
  return `[${label}](${urlOf(page ?? sources[0]?.file ?? '', base)})`;
}

export function flashSnippet({ title, width, height }: PublishedVideo, videoUrl: string, playerUrl: string): string {
  const movie = withQuery(playerUrl, { file: videoUrl, autoStart: 'false' });
  return html`<object type="application/x-shockwave-flash" width="${width}" height="${height + controlBar}" wmode="transparent" data="${movie}" title="${title}">
  <param name="movie" value="${movie}">
  <param name="wmode" value="transparent">
</object>`.text;
}
