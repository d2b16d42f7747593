import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { batch, build, publish, transcode, trim } from '../../../pipeline/index.js';
import { at, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';

let take;
beforeAll(async () => {
  take = await numbered('take.mp4', { frames: 15 });
});

const redact = [{ x: 0, y: 0, width: 40, height: 40 }];
const built = (name, clip, rest) =>
  build(write(`${name}.json`, JSON.stringify({ clips: [{ file: take, ...clip }], ...rest })), { output: at(name) });
const said = ({ notes }) => notes.join('\n');

test('a build that no longer publishes removes the poster, thumbnails, pages and captions', async () => {
  await built('unpublished', { captions: write('a.srt', '1\n00:00:00,000 --> 00:00:00,400\nHi\n') }, { publish: true });
  expect(readdirSync(at('unpublished'))).toEqual(expect.arrayContaining(['poster.jpg', 'captions.vtt']));
  expect(said(await built('unpublished', { redact }))).not.toMatch('earlier run');
  expect(readdirSync(at('unpublished'))).toEqual(['unpublished.mp4']);
});

test('a file that its user edited stays, and is named in every build until it is gone', async () => {
  await built('edited', {}, { publish: true });
  appendFileSync(at('edited/poster.jpg'), 'retouched');
  for (const _ of [1, 2]) expect(said(await built('edited', { redact }))).toMatch(/earlier run.*poster\.jpg/);
  expect([existsSync(at('edited/poster.jpg')), existsSync(at('edited/social.jpg'))]).toEqual([true, false]);
  rmSync(at('edited/poster.jpg'));
  expect(said(await built('edited', { redact }))).not.toMatch('earlier run');
});

test('renamed outputs are named, with their page and segments, even where only a cut changed', async () => {
  await built('renamed', {}, { publish: true, outputs: [{ file: 'sub/old.mp4' }, { file: 'old.m3u8' }] });
  rmSync(at('renamed/old.m3u8'));
  const notes = said(await built('renamed', { to: 0.3 }, { outputs: [{ file: 'new.mp4' }] }));
  for (const name of [/old\.mp4/, /hls-[0-9a-f]{12}/, /poster\.jpg/]) expect(notes).toMatch(name);
});

test('publishing another video names the old one, and replacing a published video names its page', async () => {
  await publish(take, { output: at('site') });
  const second = await publish(await numbered('second.mp4', { frames: 15 }), { output: at('site') });
  expect(said(second)).toMatch(/earlier run.*take\.mp4/);
  expect(said(await trim(take, { to: 0.3, output: at('site/second.mp4') }))).toMatch(/poster.*earlier.*second\.mp4/);
  expect(said(await transcode(take, { output: at('site/other.mp4') }))).not.toMatch('poster');
});

test('a batch names the pages and outputs that it no longer makes', async () => {
  for (const name of ['a', 'b']) await numbered(`archive/${name}.mp4`, { frames: 15 });
  const run = async (options) => said(await batch([at('archive')], { output: at('web'), ...options }));
  expect(await run({ publish: true })).not.toMatch('earlier run');
  expect(await run({})).toMatch(/earlier run.*a\.page.*b\.page/);
  expect(await run({ preset: 'gif' })).toMatch(/a\.mp4/);
  rmSync(at('archive/b.mp4'));
  const notes = await run({ preset: ['web-mp4', 'gif'], publish: true });
  expect([/b\.mp4.*b\.gif.*b\.page/.test(notes), /a\.(mp4|gif|page)/.test(notes)]).toEqual([true, false]);
});
