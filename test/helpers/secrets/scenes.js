// Real captures of xterm and Chromium, in which made-up secrets are typed, printed, wrapped and scrolled.
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import escapeHtml from 'escape-html';
import { execa } from 'execa';
import { startDesktop } from '../desktop.js';
import { colourOf, hueCount } from './hues.js';
import { madeUp } from './made-up.js';

const fonts = {
  terminal: ['DejaVu Sans Mono', 'Liberation Mono', 'JetBrains Mono'],
  browser: ['Liberation Sans', 'DejaVu Sans Mono', 'Liberation Serif'],
};

/** Any 18 scenes in a row have each size from 11 to 28 pixels once. */
export function sceneOf(number, seed = '') {
  const app = (number + Math.floor(number / 18)) % 2 ? 'browser' : 'terminal';
  const random = madeUp(`${seed}scene ${number}`);
  const names = Object.keys(random.formats);
  const secrets = Array.from({ length: hueCount }, (_, index) => {
    const format = names[(number * 7 + index * 4) % names.length];
    const [before, text, after = ''] = random.formats[format]();
    return { format, before, text, after };
  });
  if (number % 4 >= 2) {
    const [header, ...rest] = random.keyBlock(3);
    secrets[2] = {
      format: 'key',
      before: `${header}\n`,
      text: rest.slice(0, -1).join('\n'),
      after: `\n${rest.at(-1)}`,
    };
  }
  return {
    ...{ number, app, secrets, random, width: 1280, height: 720 },
    dark: (number >> 1) % 2 === 1,
    font: fonts[app][number % 3],
    size: 11 + ((number * 7) % 18),
    lossy: (number >> 2) % 2 === 0,
  };
}

const greys = (dark) => (dark ? ['#222222', '#d8d8d8'] : ['#fafafa', '#383838']);

/** Runs inside the terminal. */
async function playTerminal(secrets, filler, start, done) {
  const { existsSync: exists, writeFileSync: write } = require('node:fs');
  const out = (text, ms = 0) => process.stdout.write(text) && new Promise((resolve) => setTimeout(resolve, ms));
  const whole = ({ before, on, text, after }) => `${before}${on}${text}\x1b[0m${after}\n`;
  const type = async ({ before, on, text, after }, lead) => {
    await out(`$ ${lead}`, 100);
    for (const part of [...before, on, ...text, '\x1b[0m', ...after]) await out(part, 1800 / (before + text).length);
    await out('', 250);
    await out('\n');
  };
  const scroll = async (lines, ms) => {
    for (let line = 0; line < lines; line += 1) await out(`${filler.pop()}\n`, ms);
  };
  const toWrap = ({ before, text }, share, taken = 0) =>
    `${'see the notes '.repeat(30).slice(0, process.stdout.columns - taken - 1 - before.length - Math.min(30, Math.round(text.length * share)))} `;
  while (!exists(start)) await out('', 20);
  await scroll(3, 100);
  await type(secrets[0], '');
  await out(`$ cat notes\n${whole(secrets[1])}${filler.pop()}\n${whole(secrets[2])}`, 700);
  await out(toWrap(secrets[3], 0.6) + whole(secrets[3]), 600);
  await scroll(process.stdout.rows - 10, 1500 / process.stdout.rows);
  await type(secrets[4], toWrap(secrets[4], 0.3, 2));
  await scroll(5, 50);
  await out(whole(secrets[5]), 50);
  await scroll(process.stdout.rows, 1500 / process.stdout.rows);
  await out('\x1b[H\x1b[2J$ ', 300);
  write(done, '');
  await out('', 60_000);
}

function openTerminal({ secrets, random, dark, font, size, width, height }, desktop, at) {
  const coloured = secrets.map((each, index) => ({ ...each, on: `\x1b[38;2;${colourOf(index, dark).join(';')}m` }));
  const data = [coloured, Array.from({ length: 150 }, random.harmless), at('start'), at('done')];
  writeFileSync(at('play.cjs'), `(${playTerminal})(...${JSON.stringify(data)})`);
  const [background, ink] = greys(dark);
  const grid = `${Math.floor((width - 8) / Math.ceil(size * 0.602))}x${Math.floor(height / Math.ceil(size * 1.36))}+0+0`;
  const look = ['-fa', `${font}:pixelsize=${size}:rgba=none`, '-bg', background, '-fg', ink, '-cr', ink];
  desktop.start('xterm', [...look, '-geometry', grid, '-e', process.execPath, at('play.cjs')]);
  return {
    play: async () => {
      writeFileSync(at('start'), '');
      for (let waited = 0; waited < 600 && !existsSync(at('done')); waited += 1) await sleep(50);
    },
  };
}

/** Runs inside the page. */
async function playPage(typed) {
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const [main, element] = [document.querySelector('main'), (index) => document.querySelector(`#s${index}`)];
  const glide = async (target, key, to, ms) => {
    const [from, began] = [target[key], performance.now()];
    for (let share = 0; share < 1; await new Promise(requestAnimationFrame)) {
      share = Math.min(1, (performance.now() - began) / ms);
      target[key] = from + ((to - from) * (1 - Math.cos(Math.PI * share))) / 2;
    }
  };
  const middle = (index) => element(index).offsetTop + element(index).offsetHeight / 2;
  await wait(300);
  for (const letter of typed.text) {
    element(0).textContent += letter;
    await wait(1800 / typed.text.length);
  }
  element(0).after(typed.after);
  await wait(400);
  await glide(main, 'scrollTop', middle(3) - main.clientHeight, 800);
  await wait(500);
  await glide(main, 'scrollTop', middle(4) - main.clientHeight / 2, 1200);
  await wait(300);
  await glide(element(4).parentNode, 'scrollLeft', element(4).offsetLeft + element(4).offsetWidth / 2, 900);
  await wait(300);
  await glide(main, 'scrollTop', main.scrollHeight - main.clientHeight, 1500);
  await glide(main, 'scrollTop', middle(1), 1200);
  await wait(400);
}

async function openPage({ secrets, random, dark, font, size, width, height }, desktop, at) {
  const [background, ink] = greys(dark);
  const filler = (pixels) =>
    Array.from({ length: Math.ceil(pixels / size / 1.9) }, () => `<p>${escapeHtml(random.harmless())}</p>`).join('');
  const shown = (index, style = '', { before, text, after } = secrets[index]) =>
    `<p style="${style}">${escapeHtml(before)}<span id="s${index}" style="color:rgb(${colourOf(index, dark)})">${text}</span>${escapeHtml(after)}</p>`;
  writeFileSync(
    at('page.html'),
    `<body style="margin:0;background:${background};color:${ink};font:${size}px/1.4 '${font}'">
    <style>p{margin:.5em 0;white-space:pre-wrap;overflow-wrap:anywhere} *{scrollbar-width:none}</style>
    <header style="height:50px;padding:10px 30px 0;border-bottom:1px solid #888">Account settings</header>
    <main style="position:relative;height:${height - 110}px;overflow:auto;padding:0 30px">${filler(60)}
    ${shown(0, 'border:1px solid #888;padding:6px;border-radius:6px', { ...secrets[0], text: '', after: '' })}
    ${filler(60)}${shown(1)}${filler(40)}${shown(2)}${filler(600)}
    ${shown(3, `width:${(secrets[3].before.length + 0.6 * secrets[3].text.length) * 0.56}em;word-break:break-all`)}${filler(300)}
    ${shown(4, 'white-space:pre;overflow:auto', { ...secrets[4], after: `${secrets[4].after} ${random.prose(60)}` })}
    ${filler(600)}${shown(5)}${filler(700)}</main><footer style="border-top:1px solid #888;padding:8px 30px">Help</footer>`,
  );
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: (await execa('which', ['chromium'])).stdout,
    headless: false,
    env: { ...process.env, ...desktop.env },
    args: ['--disable-lcd-text', '--disable-gpu', '--window-position=0,0', `--window-size=${width},${height}`],
  });
  const page = await (await browser.newContext({ viewport: null })).newPage();
  const session = await page.context().newCDPSession(page);
  const { windowId } = await session.send('Browser.getWindowForTarget');
  await session.send('Browser.setWindowBounds', { windowId, bounds: { left: 0, top: 0, width, height: height + 150 } });
  await page.goto(pathToFileURL(at('page.html')).href);
  return {
    top: await page.evaluate(() => outerHeight - innerHeight),
    play: () => page.evaluate(playPage, secrets[0]),
    close: () => browser.close(),
  };
}

/** Records a scene into `folder`. `master` is lossless, and `take` is what a recorder with the scene's settings would save. */
export async function captureScene(scene, folder) {
  const at = (name) => path.join(folder, name);
  const { width, height, lossy, app } = scene;
  const files = { master: at('master.mkv'), take: at(lossy ? 'take.mp4' : 'master.mkv') };
  if (existsSync(at('captured'))) return files;
  const desktop = await startDesktop(folder, `${width + 20}x${height + 200}`);
  let shown;
  try {
    shown = await (app === 'terminal' ? openTerminal : openPage)(scene, desktop, at);
    await sleep(700);
    const screen = ['-f', 'x11grab', '-draw_mouse', 0, '-framerate', 30, '-s', `${width}x${height}`];
    const lossless = ['-r', 30, '-c:v', 'libx264rgb', '-qp', 0, '-preset', 'ultrafast', '-progress', '-', files.master];
    const input = ['-i', `${desktop.env.DISPLAY}+0,${shown.top ?? 0}`];
    const recorder = desktop.start('ffmpeg', ['-v', 'error', '-y', ...screen, ...input, ...lossless], 'pipe');
    await once(recorder.stdout, 'data');
    await shown.play();
    recorder.stdin.end('q');
    await recorder;
  } finally {
    await shown?.close?.();
    await desktop.stop();
  }
  // Where the capture dropped a frame, the gap must be filled as the judge fills it.
  const asRecorders = '-vf fps=30 -preset veryfast -crf 26 -g 60 -pix_fmt yuv420p'.split(' ');
  if (lossy) await execa('ffmpeg', ['-v', 'error', '-y', '-i', files.master, ...asRecorders, files.take]);
  writeFileSync(at('captured'), '');
  return files;
}
