import { copyFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { embed, publish } from '../../../pipeline/index.js';
import { at, failure } from '../../helpers/files.js';
import { generate } from '../../helpers/make.js';

let mp4;
let flv;
beforeAll(async () => {
  mp4 = await generate('my #1 (talk).mp4', 'color=s=320x180:d=0.2');
  flv = await generate('old talk.flv', 'color=s=720x540:d=0.5:r=4', []);
});

const title = '"><script>x</script> & [a](b)';
const url = 'https://example.com/v/my%20%231%20%28talk%29.mp4';

test.each(['html5', 'iframe'])('%s takes its size from the file and keeps the title as text', async (format) => {
  const { snippet } = await embed(mp4, { format, title, baseUrl: 'https://example.com/v' });
  expect(snippet).toContain('width="320" height="180"');
  expect(snippet).toContain(`src="${url}"`);
  expect(snippet).toContain('"&quot;&gt;&lt;script&gt;x&lt;/script&gt; &amp; [a](b)"');
  expect(snippet).not.toContain('<script');
});

test('markdown is one link, whatever the title holds', async () => {
  const { snippet } = await embed(mp4, { format: 'markdown', title, baseUrl: 'https://example.com/v/' });
  expect(snippet).toBe(String.raw`["&gt;&lt;script&gt;x&lt;/script&gt; &amp; \[a\]\(b\)](${url})`);
});

test("flash is the recipe's object", async () => {
  const { snippet } = await embed(flv, {
    format: 'flash',
    baseUrl: 'https://example.com/a&b/',
    playerUrl: 'https://example.com/p.swf?skin=1',
  });
  expect(snippet).toContain(
    '<object type="application/x-shockwave-flash" width="720" height="556" wmode="transparent"',
  );
  expect(snippet).toContain('<param name="wmode" value="transparent">');
  const movie = new URL(/name="movie" value="(.*?)"/.exec(snippet)[1].replaceAll('&amp;', '&'));
  expect(Object.fromEntries(movie.searchParams)).toEqual({
    skin: '1',
    file: 'https://example.com/a&b/old%20talk.flv',
    autoStart: 'false',
  });
  expect((await failure(embed(flv, { format: 'flash' }))).message).toMatch(/--player-url/);
});

test.each(['javascript:alert(1)', ' JaVa\nScript:alert(1)', 'data:text/html,x', 'vbscript:x'])(
  'refuses the URL %j',
  async (address) => {
    for (const option of ['baseUrl', 'playerUrl']) {
      expect((await failure(embed(mp4, { [option]: address }))).message).toMatch(/not a web address/);
    }
  },
);

test('for HTML5, an FLV alone gets the command that makes an MP4, and one with an MP4 gets that', async () => {
  expect((await failure(embed(flv))).message).toMatch(
    /Browsers cannot play .*\n {2}screencast transcode '.*old talk\.flv' -o '.*old talk\.mp4'/,
  );
  await generate('old talk.mp4', 'color=s=32x32:d=4');
  expect((await failure(embed(flv))).message).toMatch(/-o '.*old talk-web\.mp4'/);
  copyFileSync(mp4, at('old talk.mp4'));
  expect((await embed(flv)).snippet).toContain('<source src="old%20talk.mp4" type="video/mp4">');
});

test("the folder's address and title are used, and relative URLs get a note", async () => {
  await publish(mp4, { output: at('site'), title: 'A tour', baseUrl: 'https://example.com/v/' });
  const stored = await embed(at('site/my #1 (talk).mp4'));
  expect(stored).toMatchObject({ snippet: expect.stringContaining(`src="${url}"`), notes: [] });
  expect(stored.snippet).toContain('A tour');
  expect((await embed(at('site/my #1 (talk).mp4'), { baseUrl: 'https://example.org/' })).snippet).not.toContain(
    'example.com',
  );
  expect((await embed(mp4)).notes).toEqual([expect.stringMatching(/relative.*--base-url/)]);
});
