import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { isInside, portablePath, statIfThere } from '../files/index.js';
import { publicFile } from '../server/public-file.js';

/** How the files around a local page map to URLs. */
export interface SiteFiles {
  /** The page's path in a URL, without the first slash and not yet encoded. */
  address: string;
  /** Whether the page has a script, and so may have routes of its own. */
  scripted: boolean;
  /** The file that a decoded path names, if it may be served. */
  find(name: string): Promise<string | undefined>;
}

/** A folder, and those above it up to `top`. */
function upTo(top: string, folder: string): string[] {
  return isInside(top, folder) && path.relative(top, folder) ? [folder, ...upTo(top, path.dirname(folder))] : [folder];
}

/** How many folders the page's references climb. */
function climbOf(html: string): number {
  const climbs = html.match(/(?<=["'(=]\s?(\.\/)?)(\.\.\/)+/g) ?? [];
  return climbs.reduce((most, { length }) => Math.max(most, length / 3), 0);
}

/** The path that a site was built to live under, such as `my-app/` on GitHub Pages, as its scripts and styles show it. */
async function basePathOf(html: string, find: SiteFiles['find']): Promise<string> {
  const declared = /<base\s[^>]*href=["']?\/([^/"'\s>][^"'\s>]*\/)/i.exec(html)?.[1];
  if (declared) return declared;
  for (const [, name = ''] of html.matchAll(/(?:src|href)=["']?\/([\w~-][^"'\s>?#%]*\.(?:m?js|css))\b/gi)) {
    const steps = name.split('/');
    for (const count of steps.keys())
      if (await find(steps.slice(count).join('/')))
        return steps
          .slice(0, count)
          .map((step) => `${step}/`)
          .join('');
  }
  return '';
}

/**
 * The page's folder is the root, as a built site expects. A browser drops a `../` at the root, so a page that has
 * some is served from that much higher up. What the root lacks is looked for from the page's folder up to the project's.
 */
export async function siteFiles(page: string, projectFolder: string): Promise<SiteFiles> {
  const html = await readFile(page, 'utf8');
  const folders = upTo(projectFolder, path.dirname(page));
  const bounds = [path.dirname(page), projectFolder];
  const isOpen = (folder: string): boolean => !/(^|\/)\./.test(portablePath(folder, page));
  const root =
    folders
      .slice(0, climbOf(html) + 1)
      .filter(isOpen)
      .at(-1) ?? path.dirname(page);
  const ownName = portablePath(root, page);
  const search = async (name: string): Promise<string | undefined> => {
    if (name === ownName) return page;
    for (const folder of new Set([root, ...folders])) {
      const file = await publicFile(folder, name, bounds);
      if (file && (await statIfThere(file))?.isFile()) return file;
    }
    return undefined;
  };
  const base = await basePathOf(html, search);
  return {
    address: base + ownName.replace(/(^|\/)index\.html$/, '$1'),
    scripted: /<script\b/i.test(html),
    find: (name) => search(name.startsWith(base) ? name.slice(base.length) : name),
  };
}
