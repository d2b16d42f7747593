// Each kind of step, as the page feels it and as the frames show it; failures, secrets and the cache.
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { cacheFolder } from '../../media/files/cache.js';
import { build } from '../../pipeline/index.js';
import { at, failure, root, write } from '../helpers/files.js';
import { decode, ffprobe, showing } from '../helpers/read.js';
import { site, takeOf, tourProject } from '../helpers/tours.js';

const form = `<style>body { font: 12px sans-serif } #tip:hover { background: #000 }</style>
  <label>Name <input value=old onchange="tell('name', value)"></label><br>
  <label>Plan <select onchange="tell('plan', value)"><option>Free<option>Team<option>Large</select></label>
  <label>Day <input type=date onchange="tell('day', value)"></label><br>
  <span id=tip>Tip</span> <button onclick="tell('sure', confirm('Really?'), prompt('Why?'))">Delete</button>
  <button onclick="file.click()">Attach</button><input id=file type=file hidden onchange="tell('file', files[0].name)">
  <p draggable=true style="width: 60px">Card</p><p ondragover="event.preventDefault()" ondrop="tell('dropped')">Done</p>
  <iframe height=40 src=/inner></iframe>
  <p style="margin-top: 600px"><a href=/other target=_blank>Help</a>
  <script>addEventListener('keydown', ({ ctrlKey, key }) => ctrlKey && key === 'k' && tell('shortcut'))</script>`;

test('every kind of step reaches the page, and what the browser would draw is drawn', async () => {
  const { url, told } = await site({
    '/': form,
    '/inner': `<button onclick="tell('framed')">Inner</button>`,
    '/other': `<p>Manual</p><button onclick="window.close()">Close</button>`,
    '/last': `<input id=a><button onclick="tell('module', a.value)">Send</button>`,
  });
  write('all/logo.txt', 'logo');
  write(
    'all/more.mjs',
    `export default async (page) => {
      await page.locator('#a').pressSequentially('hi');
      for (const button of await page.getByRole('button').all()) await button.click();
      await page.getByText('Absent').waitFor({ timeout: 100 }).catch(() => {});
      await page.waitForTimeout(1000);
    };`,
  );
  const steps = [
    { type: { into: 'Name', text: 'Zoë 🙂' } },
    { press: ['Tab', 'Ctrl+K'] },
    { select: { from: 'Plan', option: 'Large' } },
    { type: { into: 'Day', text: '2026-03-01' } },
    { hover: 'Tip' },
    { click: 'Delete', dialog: { text: 'Old' } },
    { upload: { into: 'Attach', file: 'logo.txt' } },
    { drag: { from: 'Card', to: 'Done' } },
    { click: 'Inner' },
    { click: 'Help' },
    { expect: 'Manual' },
    { click: 'Close' },
    { scroll: 'top' },
    { goto: '/last' },
    { script: 'more.mjs' },
  ];
  const { file, browser, notes } = await takeOf(tourProject(url, steps, {}, 'all'));
  expect(told).toEqual([
    ...['name Zoë 🙂', 'shortcut', 'plan Large', 'day 2026-03-01', 'sure true Old'],
    ...['file logo.txt', 'dropped', 'framed', 'module hi'],
  ]);
  expect(notes).toMatch(/^\S+yaml:10: .*file chooser opens here, and the video does not show it\.$/);
  expect(browser.track.clicks.at(-1).time).toBeGreaterThan(browser.steps.at(-1).from);
  expect(browser.track.keys.map(({ keys }) => keys.join('+'))).toEqual(['Tab', 'Ctrl+K']);
  const frames = await decode(file, 'null', 'rgb24');
  // The page has no such blue, which is that of a chosen row and of a dialog's button.
  const hasBlue = ({ pixels }) => pixels.includes(Buffer.from('2563eb'.repeat(8), 'hex'));
  const blueSteps = browser.steps.flatMap(({ from, to }, index) =>
    frames.some((frame) => frame.time >= from && frame.time < to && hasBlue(frame)) ? index : [],
  );
  expect(blueSteps).toEqual([2, 5]);
  // The pointer glides over the empty last page, and nothing else is there.
  const [time, x, y] = browser.track.pointer.find(([when]) => when > browser.steps.at(-1).from);
  const around = (frame) => frame.pixels.subarray(3 * ((y + 8) * 320 + x - 4), 3 * ((y + 8) * 320 + x + 8));
  expect([Math.min(...around(showing(frames, time))) < 100, Math.min(...around(frames.at(-1)))]).toEqual([true, 255]);
});

test("a slider is dragged by its thumb, and typing replaces a code editor's text", async () => {
  const { url, told } = await site({
    '/': `<label>Volume <input type=range value=20 style="width: 116px" onchange="tell('volume', value)"></label>
      <div class=CodeMirror onclick="keys.focus()">old<textarea id=keys style="position: fixed; top: -99px"></textarea></div>
      <script>keys.onkeydown = (event) => event.key === 'Backspace' && tell('cleared')</script>`,
  });
  const steps = [{ drag: { from: 'Volume', by: '60,0' } }, { type: { css: '.CodeMirror', text: 'a' } }];
  await takeOf(tourProject(url, steps, {}, 'widgets'));
  expect(told).toEqual(['volume 80', 'cleared']);
});

test('a code editor gets its text as written, and a field with dots needs no note', async () => {
  // As Monaco does, it closes a typed bracket, and drops a paste that another overtakes.
  const { url, told } = await site({
    '/': `<div class=monaco-editor><textarea id=code></textarea></div><input aria-label=Token>
      <button onclick="tell(code.value)">Run</button><script>
      let pasting;
      code.onkeydown = ({ key }) => void (key === '{' && code.setRangeText('}'));
      code.onpaste = (event) => {
        const text = event.clipboardData.getData('text/plain');
        event.preventDefault();
        clearTimeout(pasting);
        pasting = setTimeout(() => (code.value += text));
      };</script>`,
  });
  vi.stubEnv('TOUR_TOKEN', 'plum-Wombat');
  const text = '{\n  books\n}';
  const steps = [{ type: { css: '#code', text } }, { type: '{' }, { type: { into: 'Token', env: 'TOUR_TOKEN' } }];
  const { notes } = await takeOf(tourProject(url, [...steps, { click: 'Run' }], { fps: 5 }));
  expect([told, notes]).toEqual([[`${text}{}`], '']);
  vi.unstubAllEnvs();
});

test('a renamed button fails the build at its line, and the last output and take stay', async () => {
  const pages = { '/': '<h1>New project</h1><button onclick="this.after(\'Made\')">New project</button><b>Ada</b>' };
  const { url } = await site(pages);
  write('renamed/app.js', '1');
  const project = tourProject(
    url,
    [{ wait: 0.2 }, { click: 'New project' }],
    { depends: 'app.js', timeout: 0.5, redact: [{ css: 'b' }] },
    'renamed',
  );
  const [{ file }] = (await build(project)).outputs;
  const good = readFileSync(file);
  pages['/'] = '<h1>New project</h1><button>Add project</button><b>New projects of Ada</b>';
  await build(project, { scripts: false });
  write('renamed/app.js', '2');
  expect((await failure(build(project, { scripts: false }))).message).toMatch(/no take that is up to date/);
  const error = await failure(build(project));
  expect([error.code, error.problems[0].line]).toEqual(['script-failed', 5]);
  expect(error.message).toMatch(
    /yaml:5: .*"New project".*\n {2}Nearest on the page: .*"Add project".*\n {2}Screenshot: .*screencast-failure\.png$/,
  );
  expect(error.message).not.toMatch(/Ada/);
  expect((await decode(at('renamed/screencast-failure.png')))[0].width).toBe(320);
  expect(readFileSync(file).equals(good)).toBe(true);
  pages['/'] = '<button>New project</button><b>Ada</b>';
  await build(project);
  expect(existsSync(at('renamed/screencast-failure.png'))).toBe(false);
});

test("a variable's value is in no frame, note, error or file of the cache", async () => {
  const page = `<body style="font: 14px monospace"><input aria-label=Token oninput="echo.textContent = 'Hello ' + value; short.textContent = value.slice(0, 9) + '… ' + value.replace(/[-_]/g, ' ')">
    <p id=echo></p><p id=short>`;
  const { url } = await site({ '/': page });
  const typing = { type: { into: 'Token', env: 'TOUR_TOKEN' } };
  const project = tourProject(url, [typing]);
  expect((await failure(takeOf(project))).message).toMatch(/line 4 .*TOUR_TOKEN, which is not set/);
  const takes = [];
  for (const value of ['plum-Wombat-17', 'kiwi_Gannet_92']) {
    vi.stubEnv('TOUR_TOKEN', value);
    takes.push(await takeOf(project));
  }
  const [first, second] = await Promise.all(
    takes.map(async ({ file }) => (await decode(file)).map(({ pixels }) => pixels)),
  );
  expect(Buffer.concat(first).equals(Buffer.concat(second))).toBe(true);
  expect(takes[0].notes).toMatch(/has the value of TOUR_TOKEN at .* covered/);
  const { message } = await failure(takeOf(tourProject(url, [typing, { expect: 'Hello you', timeout: 0.2 }])));
  expect(message).toMatch(/Nearest on the page: .*Hello •/);
  const stored = readdirSync(cacheFolder(), { recursive: true }).map((name) => path.join(cacheFolder(), name));
  const texts = stored.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, 'latin1'));
  expect([message, ...texts].join()).not.toMatch(/Wombat|Gannet/);
  vi.unstubAllEnvs();
});

test('the example builds, with a card, a terminal and a browser, and fails where a button is renamed', async () => {
  cpSync(path.join(root, 'examples/tour'), at('example'), {
    recursive: true,
    filter: (file) => !file.endsWith('dist'),
  });
  const change = (name, from, to) => write(name, readFileSync(at(name), 'utf8').replaceAll(from, to));
  // say.test.js tests the voice.
  change('example/screencast.yaml', /^ *(say:|- \{ at:).*\n/gm, '');
  change('example/screencast.yaml', 'scale: 1', 'fps: 4\n    timeout: 2');
  const project = change('example/screencast.yaml', 'file: tour.mp4', 'file: tour.mp4, fps: 4');
  const { outputs, notes } = await build(project);
  expect(notes).toEqual([]);
  const { chapters } = await ffprobe(outputs[0].file, '-show_chapters');
  expect(chapters.map(({ tags }) => tags.title).slice(-2)).toEqual(['Finding things', 'Your team']);
  change('example/app/public/index.html', 'New project', 'Add project');
  const line =
    readFileSync(project, 'utf8')
      .split('\n')
      .findIndex((text) => text.includes('click: New project')) + 1;
  expect((await failure(build(project))).problems[0].line).toBe(line);
});

test("an error's page and a covered text fail, and what else goes amiss has a note", async () => {
  const page = `<input aria-label=Code maxlength=2><a href=/none>Onward</a><p>Saving</p><button onclick="missing()">Throw</button>
    <p style="margin: 0">Ready</p><div style="position: relative; top: -25px; height: 30px; background: #fff">Broken</div>`;
  const { url } = await site({ '/': page });
  const failed = async (step) => (await failure(takeOf(tourProject(url, [step], { timeout: 0.3 })))).message;
  expect(await failed({ click: 'Onward' })).toMatch(/yaml:4: .*none answers with status 404/);
  expect(await failed({ expect: 'Ready' })).toMatch(/yaml:4: .*"Ready" is still covered by .*Broken/);
  const steps = [{ type: { into: 'Code', text: 'abc' } }, { expect: { gone: 'Savng' } }, { click: 'Throw' }];
  expect((await takeOf(tourProject(url, steps))).notes).toMatch(
    /:4: .*does not hold all that was typed.*\n.*:5: .*differs by one letter.*\n.*:6: .*threw: .*missing is not defined$/,
  );
});
