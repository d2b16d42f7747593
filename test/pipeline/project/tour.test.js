import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { init } from '../../../pipeline/index.js';
import { loadProject } from '../../../pipeline/project/load.js';
import { at, write } from '../../helpers/files.js';

const session = { note: () => {}, tools: {} };

/** Reads a browser clip with these further lines, the first of which is line 3. */
async function read(lines = [], page = 'localhost:3000') {
  const file = write('tour.yaml', ['clips:', `  - browser: ${page}`, ...lines.map((line) => `    ${line}`)].join('\n'));
  const { job } = await loadProject(file, {}, session, () => {});
  return { ...job.clips[0].source, inputs: job.inputs, edits: job.clips[0].edits };
}

const withSteps = (...steps) => ['steps:', ...steps.map((step) => `  - ${step}`)];
const refusal = (...given) => read(...given).then(String, (error) => error.message);

describe('a browser clip', () => {
  test('has its usual settings, or those that are written', async () => {
    expect(await read()).toMatchObject({
      size: { width: 1280, height: 720 },
      scale: 1,
      fps: 30,
      timeout: 10,
      steps: [],
    });
    const lines = ['size: 800x600', 'scale: 1.5', 'fps: 60', 'dark: yes', 'locale: de_de', 'date: 2025-03-14'];
    expect(await read([...lines, 'timeout: 2min', 'start: npm run dev'])).toMatchObject({
      ...{ size: { width: 800, height: 600 }, scale: 1.5, fps: 60, dark: true, locale: 'de-DE' },
      ...{ date: '2025-03-14T09:00:00', timeout: 120, start: 'npm run dev' },
    });
  });

  test('opens a URL, a file or a folder', async () => {
    const file = write('site/index.html', '<p>Hello');
    for (const [written, page] of [
      ['localhost:3000', { url: 'http://localhost:3000/' }],
      ['127.0.0.1/app?a=1', { url: 'http://127.0.0.1/app?a=1' }],
      ['https://acme.test/#/home', { url: 'https://acme.test/#/home' }],
      ['site', { file }],
      ['site\\index.html?demo#top', { file, suffix: '?demo#top' }],
      [`${pathToFileURL(file)}#top`, { file, suffix: '#top' }],
    ])
      expect((await read([], written)).page).toEqual(page);
    expect(await refusal([], 'acme.test')).toMatch(/:2: clips\[0\].browser: .*start with https:/);
    expect(await refusal([], 'ftp://acme.test')).toMatch('no http or https URL');
    expect(await refusal([], 'lost.html')).toMatch('lost.html does not exist. Check');
  });

  test('counts its page, uploads, scripts and dependencies as inputs', async () => {
    const files = ['page.html', 'a.png', 'more.mjs', 'app/main.js'].map((name) => write(name, ''));
    const tour = await read(['depends: app/**', ...withSteps('upload: a.png', 'script: more.mjs')], 'page.html');
    expect(tour.inputs).toEqual(expect.arrayContaining(files));
    expect(tour).toMatchObject({ depends: [files[3]], steps: [{ files: [files[1]] }, { file: files[2] }] });
    expect((await read(['script: more.mjs'])).steps).toMatchObject([{ kind: 'script', file: at('more.mjs') }]);
  });

  test.each([
    [['scale: 4', 'size: 2560x1440'], ':3: clips[0].scale makes a video of 10240x5760'],
    [['date: 2025-02-30'], 'Write a day such as'],
    [['script: a.js', 'steps: []'], 'cannot go with "steps"'],
    [['setup: [{ click: Go, zoom: true }]'], 'setup[0].zoom would never show'],
  ])('refuses %s', async (lines, message) => expect(await refusal(lines)).toMatch(message));
});

describe('a step', () => {
  const save = { text: 'Save' };
  test.each([
    ['goto: /a?b#c', { url: '/a?b#c' }],
    ['goto: localhost:81/a', { url: 'http://localhost:81/a' }],
    ['click: 1.10', { target: { text: '1.10' } }],
    ['click: { css: a, button: right, double: true }', { target: { css: 'a' }, button: 'right', double: true }],
    ['hover: { text: Save, nth: 2, near: { css: tr } }', { target: { ...save, nth: 2, near: { css: 'tr' } } }],
    ['type: true', { value: { text: 'true' } }],
    ['type: { into: Save, nth: 2, text: 007 }', { target: { ...save, nth: 2 }, value: { text: '007' } }],
    ['type: { css: "#q", text: "" }', { target: { css: '#q' }, value: { text: '' } }],
    ['type: { env: $PASSWORD }', { value: { env: 'PASSWORD' } }],
    ['press: shift + cmd + k', { chords: [['Shift', 'Meta', 'K']] }],
    [
      'press: [ArrowDown, esc, Page Up, F5, "?", +, "-"]',
      { chords: [['Down'], ['Escape'], ['PageUp'], ['F5'], ['?'], ['+'], ['-']] },
    ],
    [
      'press: [Mod++, Control--, ⌘⇧P, Alt+KeyA]',
      {
        chords: [
          ['Mod', '+'],
          ['Ctrl', '-'],
          ['Shift', 'Meta', 'P'],
          ['Alt', 'A'],
        ],
      },
    ],
    ['select: 2024', { option: '2024' }],
    ['select: { in: Save, value: No }', { target: save, option: 'No' }],
    ['scroll: Top', { target: { text: 'Top' } }],
    ['scroll: { to: bottom }', { by: Number.POSITIVE_INFINITY }],
    ['scroll: -400', { by: -400 }],
    ['scroll: { to: 404 }', { target: { text: '404' } }],
    ['drag: { from: Save, by: "120,-4" }', { target: save, to: { x: 120, y: -4 } }],
    ['drag: { from: Save, to: { css: ul } }', { target: save, to: { css: 'ul' } }],
    ['wait: 0:02', { seconds: 2 }],
    ['scroll: 1,200', { by: 1200 }],
    ['type: " "', { value: { text: ' ' } }],
    ['wait: 500ms', { seconds: 0.5 }],
    ['wait: 3 items', { kind: 'expect', target: { text: '3 items' }, brief: true }],
    ['wait: { for: { gone: Save } }', { kind: 'expect', target: save, gone: true, brief: true }],
    ['expect: { gone: Save }', { target: save, gone: true }],
    [
      '{ click: Save, timeout: 30, dialog: dismiss }',
      { kind: 'click', target: save, timeout: 30, dialog: { accept: false } },
    ],
  ])('reads %s', async (written, fields) => {
    const { steps } = await read(withSteps('wait: 1', written));
    const place = expect.stringMatching(/tour.yaml:5: clips\[0\].steps\[1\]$/);
    expect(steps[1]).toEqual({ kind: written.split(':')[0], ...fields, at: { file: at('tour.yaml'), line: 5, place } });
  });

  test('reports every fault at its line', async () => {
    const faults = [
      ['clik: Save', 'Did you mean "click"?'],
      ['click: #save', 'is empty. Give the text'],
      ['click: { text: a, css: b }', 'cannot go with "text"'],
      ['{ click: a, nth: 2 }', 'belongs inside "click"'],
      ['{ click: a, hover: b }', 'Start each step with "-"'],
      ['click Save', 'is no step'],
      ['label: Here', 'does not say what to do'],
      ['press: Entr', 'Did you mean "Enter"?'],
      ['press: Tab Enter', 'as a list: [Tab, Enter]'],
      ['press: Shift', 'only modifiers'],
      ['type: { into: Name }', 'has nothing to type'],
      ['type: { env: hunter 2! }', 'not the name of a variable'],
      ['expect: { gone: true }', 'does not say what is gone'],
      ['fill: Ada', 'Did you mean "type"?'],
      ['wait: 1000', 'Write 1000ms'],
      ['wait:', 'wait '],
      ['scroll: down', 'does not say how far'],
      ['drag: Card', 'needs two places'],
      ['goto: about:blank', 'no http or https URL'],
      ['{ wait: 1, label: Here }', 'needs an element'],
      ['upload: lost.png', 'lost.png does not exist'],
    ];
    const lines = (await refusal(withSteps(...faults.map(([step]) => step)))).split('\n');
    for (const [index, [, message]] of faults.entries())
      expect(lines.filter((line) => line.includes(`yaml:${index + 4}:`))).toEqual([expect.stringContaining(message)]);
    expect(lines.join()).not.toMatch('hunter');
  });
});

test('init writes clips for a URL, a page and a new tape, whose sample steps can be used', async () => {
  const [page, tape] = [write('new/site/index.html', '<p>Hello'), at('new/demo.tape')];
  const { file } = await init(['localhost:3000', `${page}#top`, tape], { output: at('new/screencast.yaml') });
  const sources = async () => (await loadProject(file, {}, session, String)).job.clips.map(({ source }) => source);
  expect(await sources()).toMatchObject([
    { page: { url: 'http://localhost:3000/' }, scale: 2, steps: [] },
    { page: { file: page, suffix: '#top' } },
    { tape: { file: tape } },
  ]);
  write('new/screencast.yaml', readFileSync(file, 'utf8').replace(/^( {6})# /gm, '$1'));
  expect((await sources())[0].steps.map(({ kind }) => kind)).toEqual(['click', 'type', 'press', 'expect']);
});
