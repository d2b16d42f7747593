import path from 'node:path';
import { html, type Markup } from './markup.js';
import { clockText } from './page.js';
import { documentStart } from './page-head.js';
import { playerFolder } from './player-files.js';
import { stillNames } from './stills.js';
import { urlOf } from './urls.js';

export interface Listed {
  /** The video's page folder, relative to the index and with forward slashes. */
  folder: string;
  title: string;
  duration: number;
}

function card({ folder, title, duration }: Listed): Markup {
  return html`<li><a class="poster" href="${urlOf(`${folder}/index.html`)}"><img src="${urlOf(`${folder}/${stillNames.poster}`)}" alt="" loading="lazy" width="320" height="180">
<span>${title}</span> <time>${clockText(Math.max(1, duration))}</time></a></li>\n`;
}

/** A page of posters, with a section for each folder. */
export function indexPage(title: string, videos: readonly Listed[]): string {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const groups = new Map<string, Listed[]>();
  for (const video of videos.toSorted((a, b) => compare(a.folder, b.folder))) {
    const name = path.posix.dirname(video.folder);
    groups.set(name, [...(groups.get(name) ?? []), video]);
  }
  const sections = [...groups]
    .sort(([a], [b]) => compare(a, b))
    .map(
      ([name, group]) =>
        html`${name !== '.' && html`<h2>${name.replaceAll('/', ' / ')}</h2>\n`}<ul class="posters">\n${group.map(card)}</ul>\n`,
    );
  const length = clockText(videos.reduce((sum, { duration }) => sum + duration, 0));
  return html`${documentStart(title, 'en', playerFolder)}
</head>
<body>
<main class="index">
<div class="heading"><h1>${title}</h1>
<ul class="facts"><li>${videos.length} ${videos.length === 1 ? 'video' : 'videos'}</li><li>${length}</li></ul></div>
${sections}</main>
</body>
</html>
`.text;
}
