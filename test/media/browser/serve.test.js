import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { serveSite } from '../../../media/browser/serve.js';
import { at, write } from '../../helpers/files.js';

/** Serves the first of these files. `get` resolves a reference as the page would, and gives the body or the status. */
async function siteOf(project, files) {
  const [page] = Object.entries(files).map(([name, content]) => write(`${project}/${name}`, content));
  const { url, close } = await serveSite(page, at(project));
  onTestFinished(close);
  const ask = async (reference, options) => {
    const [response] = await once(request(new URL(reference, url), { agent: false, ...options }).end(), 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
  const get = (reference, options) =>
    ask(reference, options).then(({ status, body }) => (status < 300 ? body : status));
  return { path: new URL(url).pathname, ask, get, visit: (to) => get(to, { headers: { accept: 'text/html' } }) };
}

test("a site is served from the page's folder, with clean URLs, types and ranges", async () => {
  const { path, ask, get, visit } = await siteOf('plain', {
    'site/index.html': 'home',
    'site/about.html': 'about',
    'site/docs/index.html': 'docs',
    'site/style.css': 'own',
    'site/old.html': Buffer.from('<meta charset=latin1>caf\xe9', 'latin1'),
    'style.css': "the project's",
    'shared/x.css': 'shared',
    ...Object.fromEntries(['mjs', 'wasm', 'woff2', 'svg'].map((type) => [`site/a.${type}`, '0123456789'])),
  });
  expect(path).toBe('/');
  const bodies = await Promise.all(['', '/about', 'docs/', '/style.css?v=1', '../shared/x.css', 'gone'].map(visit));
  expect(bodies).toEqual(['home', 'about', 'docs', 'own', 'shared', 404]);
  expect((await ask('docs?a=1')).headers.location).toBe('./docs/?a=1');
  const types = await Promise.all(['a.mjs', 'a.wasm', 'a.woff2', 'a.svg', 'old.html'].map((name) => ask(name)));
  expect(types.map(({ headers }) => headers['content-type'])).toEqual([
    'text/javascript; charset=utf-8',
    'application/wasm',
    'font/woff2',
    'image/svg+xml',
    'text/html',
  ]);
  expect(await get('a.wasm', { headers: { range: 'bytes=2-4' } })).toBe('234');
});

test('a page that climbs gets the file above it, not its neighbour of the same name', async () => {
  const { path, get } = await siteOf('climb', {
    'site/a #1 100% é/my page?.html': '<link href="../style.css">',
    'site/a #1 100% é/style.css': 'own',
    'site/a #1 100% é/50%.png': 'half',
    'site/style.css': 'above',
  });
  expect(path).toBe('/a%20%231%20100%25%20%C3%A9/my%20page%3F.html');
  const bodies = await Promise.all(['', 'style.css', '../style.css', '50%.png', '/50%25.png'].map((name) => get(name)));
  expect(bodies).toEqual(['<link href="../style.css">', 'own', 'above', 'half', 'half']);
});

test.each(['/', '/my-app/'])(
  'a single-page app built for %s gets its routes, but not for a missing file',
  async (base) => {
    const html = `<script type="module" src="${base}assets/app.js"></script>`;
    const { path, get, visit } = await siteOf(`spa${base.length}`, {
      '.output/public/index.html': html,
      '.output/public/assets/app.js': 'app',
      'index.html': 'the source',
    });
    expect([path, await get(`${base}assets/app.js`)]).toEqual([base, 'app']);
    expect(await Promise.all(['', 'users/7', 'gone.html'].map(visit))).toEqual([html, html, 404]);
    expect(await get('assets/gone.js')).toBe(404);
  },
);

test('hidden files, files outside the project and other hosts are refused', async () => {
  const { get } = await siteOf('closed', { 'index.html': 'home', '.env': 'key', '.git/config': 'key' });
  symlinkSync(write('outside.txt', 'key'), at('closed/link.txt'));
  for (const path of ['/.env', '/%2eenv', '/.git/config', '/../outside.txt', '/..%2foutside.txt', '/link.txt', '/%00'])
    expect(await get('', { path }), path).toBe(404);
  expect(await get('', { headers: { host: 'other.test' } })).toBe(403);
  expect(await get('', { method: 'PUT' })).toBe(405);
});

test('two sites are served at once', async () => {
  const sites = [await siteOf('one', { 'a.html': 'one' }), await siteOf('two', { 'a.html': 'two' })];
  expect(await Promise.all(sites.map(({ get }) => get('')))).toEqual(['one', 'two']);
});
