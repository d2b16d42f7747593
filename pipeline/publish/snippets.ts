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
}

const controlBar = 16;

export function videoElement(video: PublishedVideo, base?: string, extra?: Markup): Markup {
  const { title, width, height, sources, poster, tracks } = video;
  const lines = [
    ...sources.map(({ file, type }) => html`<source src="${urlOf(file, base)}" type="${type}">`),
    ...tracks.map(({ file, kind, language }) => {
      const label = kind === 'captions' ? 'Captions' : 'Chapters';
      return html`<track kind="${kind}" src="${urlOf(file, base)}" srclang="${language}" label="${label}"${kind === 'captions' && ' default'}>`;
    }),
    html`<a href="${urlOf(sources[0]?.file ?? '', base)}">Download ${title}</a>`,
  ];
  const posterAttribute = poster && html` poster="${urlOf(poster, base)}"`;
  return html`<video controls playsinline preload="metadata" width="${width}" height="${height}"${posterAttribute} aria-label="${title}"${extra}>
${lines.map((line) => html`  ${line}\n`)}</video>`;
}

export function html5Snippet(video: PublishedVideo, base?: string): string {
  const script = video.streamScript && html`\n<script src="${urlOf(video.streamScript, base)}"></script>`;
  return html`${videoElement(video, base, html` style="max-width: 100%; height: auto"`)}${script}`.text;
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
