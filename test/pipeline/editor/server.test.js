import { once } from 'node:events';
import { copyFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { useEditor } from '../../helpers/editor.js';
import { at, screencast, write } from '../../helpers/files.js';
import { numbered } from '../../helpers/make.js';

const open = useEditor();
const plain = 'clips:\n  - file: a.mp4\n';
const cut = { kind: 'add-mark', clip: 0, list: 'cut', from: 0.5, to: 1 };
beforeAll(async () => {
  await numbered('own/a.mp4');
  await numbered('outside.mp4');
});

async function statusOf(url, options = {}) {
  const [response] = await once(request(url, options).end(options.body), 'response');
  response.destroy();
  return response.statusCode;
}

test('requests without the token, or from another host or origin, are refused', async () => {
  const { url, view, text } = await open('own/guard.yaml', plain);
  const { origin } = new URL(url);
  const change = { method: 'POST', body: JSON.stringify({ change: cut, revision: view.revision }) };
  for (const [name, options] of [
    ['', {}],
    ['events', {}],
    [`frame/${view.project.clips[0].media}/0`, {}],
    ['change', change],
  ]) {
    const refused = [
      statusOf(`${origin}/${name}`, options),
      statusOf(`${origin}/${'0'.repeat(48)}/${name}`, options),
      ...[
        { host: 'example.com' },
        { origin: 'http://example.com' },
        { origin: 'null' },
        { origin: 'http://127.0.0.1:1' },
      ].map((headers) => statusOf(url + name, { ...options, headers })),
    ];
    expect(new Set(await Promise.all(refused))).toEqual(new Set([403]));
    expect(text()).toBe(plain);
    expect(await statusOf(url + name, { ...options, headers: { origin } })).toBe(200);
  }
});

test("only the project's own media are served, and only files under its folder can be added", async () => {
  symlinkSync(at('outside.mp4'), at('own/link.mp4'));
  copyFileSync(at('outside.mp4'), at('own/more/b.mp4'));
  const editor = await open('own/files.yaml', plain);
  for (const name of ['files.yaml', 'a.mp4', 'video/a.mp4', 'built/..%2Ffiles.yaml', 'video/..%2F..%2Foutside.mp4'])
    expect(await statusOf(editor.url + name)).toBe(404);
  expect((await (await fetch(`${editor.url}files`)).json()).clips).toEqual(['a.mp4', 'more/b.mp4']);
  for (const file of ['../outside.mp4', at('outside.mp4'), 'link.mp4'])
    expect(await editor.change({ kind: 'add-file', clip: 1, file })).toMatch(/under the project's folder/);
  expect(
    await editor.change({ kind: 'set', clip: 0, key: 'captions', value: write('outside.srt', '0:01 --> 0:02\nx') }),
  ).toMatch(/under the project's folder/);
  await editor.change({ kind: 'add-file', clip: 1, file: 'more/b.mp4' });
  expect(editor.text()).toBe(`${plain}  - file: "more/b.mp4"\n`);
});

test("a text editor's change is not overwritten, and an invalid file is left alone", async () => {
  const editor = await open('own/both.yaml', plain);
  const theirs = `${plain}    to: 1.5\n`;
  writeFileSync(editor.file, theirs);
  expect([await editor.change(cut), editor.text()]).toEqual([expect.stringMatching(/changed elsewhere/), theirs]);
  expect([await editor.change(cut), editor.text()]).toEqual([undefined, expect.stringContaining(theirs)]);

  writeFileSync(editor.file, `${plain}    too: 1\n`);
  expect((await editor.state()).view.problem).toMatch(/both\.yaml:3: /);
  for (const change of [cut, { kind: 'undo' }]) expect(await editor.change(change)).toMatch(/left alone/);
  expect(editor.text()).toBe(`${plain}    too: 1\n`);
});

test('a change that would make the project invalid is refused with its cause', async () => {
  const editor = await open('own/refused.yaml', plain);
  expect([await editor.change({ ...cut, from: 0, to: 'end' }), editor.text()]).toEqual([
    expect.stringMatching(/leaves nothing/),
    plain,
  ]);
});

test('given a recording, the command writes a project and prints its address on one line', async () => {
  const cwd = path.dirname(await numbered('fresh/take.mp4'));
  for (const note of [/Wrote screencast\.yaml/, /^$/]) {
    const running = screencast(['edit', 'take.mp4', '--no-open', '--json'], { cwd });
    const [line, rest] = String(await once(running.stdout, 'data')).split('\n');
    expect([await statusOf(JSON.parse(line).url), rest]).toEqual([200, '']);
    running.kill('SIGINT');
    expect(await running).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(note) });
  }
  const other = await screencast(['edit', at('outside.mp4'), '--no-open'], { cwd });
  expect(other).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(/exists, and does not use/) });
});

test('frames that are far apart, and are asked for at once, all arrive', async () => {
  const { url, view } = await open('own/seek.yaml', plain);
  const asked = [0, 59, 1, 45].map((frame) => statusOf(`${url}frame/${view.project.clips[0].media}/${frame}`));
  expect(await Promise.all(asked)).toEqual([200, 200, 200, 200]);
});
