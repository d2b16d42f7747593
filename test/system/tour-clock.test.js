// A browser's take goes by the script's clock, whatever the machine and the network do.
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { useChromium } from '../helpers/browser.js';
import { at } from '../helpers/files.js';
import { ffmpeg } from '../helpers/make.js';
import { decode, showing } from '../helpers/read.js';
import { site, takeOf, tourProject } from '../helpers/tours.js';

const open = useChromium();

/** Each bar is as wide as something has got, at 100 pixels a second. */
const bars = `<style>
  body { margin: 0 } div { height: 20px; width: 0; background: #000 }
  #css { transition: width 2s linear } .go #css { width: 200px }
</style>
<div id=css></div><div id=raf></div><div id=timer></div><div id=slow></div><div id=motion></div><div id=host style="width: auto; background: none"></div>
<canvas width=320 height=20 style="display: block"></canvas><div id=observed></div><input autofocus><button>Go</button>
<script>
  const wide = (element, pixels) => (element.style.width = Math.min(200, pixels) + 'px');
  const context = document.querySelector('canvas').getContext('2d');
  const channel = new MessageChannel();
  channel.port1.onmessage = ({ data }) => wide(observed, data);
  document.querySelector('button').onclick = async () => {
    const [start, date] = [performance.now(), Date.now()];
    document.body.className = 'go';
    requestAnimationFrame(function again(now) { wide(raf, (now - start) / 10); requestAnimationFrame(again) });
    setInterval(() => wide(timer, (Date.now() - date) / 10), 50);
    motion.animate({ width: ['0', '200px'] }, { duration: 2000, fill: 'both' }).startTime = start;
    host.attachShadow({ mode: 'closed' }).innerHTML =
      '<style>@keyframes w { to { width: 200px } }</style><p style="margin: 0; width: 0; height: 20px; background: #000; animation: w 2s linear both">';
    new ResizeObserver(() => channel.port2.postMessage(css.offsetWidth)).observe(css);
    setTimeout(() => context.fillRect(0, 0, 77, 20), 2500);
    wide(slow, Number(await (await fetch('/slow')).text()));
  };
</script>`;

test('transitions, animation frames, timers and a slow request give the same frames idle and under load', async () => {
  let delay = 100;
  const { url } = await site({ '/': bars, '/slow': () => setTimeout(delay, '150') });
  const project = tourProject(url, [{ click: 'Go' }, { wait: 2 }]);
  const idle = await takeOf(project);
  const frames = await decode(idle.file);
  const clicked = idle.browser.track.clicks[0].time;
  const widths = (time) => {
    const { pixels, width } = showing(frames, clicked + time);
    return [0, 1, 2, 3, 4, 5, 6, 7].map((bar) =>
      pixels.subarray((20 * bar + 2) * width).findIndex((value) => value > 128),
    );
  };
  expect(widths(0)).toEqual([0, 0, 0, 0, 0, 0, 0, 0]);
  expect(widths(0.1)).toEqual([10, 10, 10, 150, 10, 10, 0, 10]);
  expect(widths(1)).toEqual([100, 100, 100, 150, 100, 100, 0, 100]);
  expect(widths(2.4)).toEqual([200, 200, 200, 150, 200, 200, 0, 200]);
  expect(widths(2.5)[6]).toBe(77);

  delay = 1500;
  const load = [0, 1, 2].map(() => execa('node', ['-e', 'for (;;);'], { reject: false }));
  const loaded = await takeOf(project).finally(() => load.map((each) => each.kill()));
  // The load lasted until it was ended here.
  for (const { isTerminated } of await Promise.all(load)) expect(isTerminated).toBe(true);
  expect(loaded.facts.duration).toBe(idle.facts.duration);
  const again = await decode(loaded.file);
  expect(again.map(({ time }) => time)).toEqual(frames.map(({ time }) => time));
  expect(again.filter(({ pixels }, index) => !pixels.equals(frames[index].pixels)).map(({ time }) => time)).toEqual([]);
});

test('a still page is as sharp as a screenshot, and costs one frame', async () => {
  const page = `<body style="font: 13px sans-serif; color: #b91c1c"><h2>Invoices</h2>${'<p>Small text, 0123456789</p>'.repeat(5)}`;
  const { url } = await site({ '/': page });
  const take = await takeOf(tourProject(url, [{ wait: 3 }], { scale: 1.5 }));
  expect([take.facts.duration, take.facts.video.packets, take.facts.video.width]).toEqual([3, 1, 480]);
  const plain = await open(url, { viewport: { width: 320, height: 240 }, deviceScaleFactor: 1.5 });
  await plain.screenshot({ path: at('plain.png') });
  const compare = '[0]format=gbrp[a];[1]format=gbrp[b];[a][b]ssim=stats_file=-';
  const { stdout } = await ffmpeg(['-i', take.file, '-i', at('plain.png'), '-lavfi', compare, '-f', 'null', '-']);
  expect(Number(/All:([\d.]+)/.exec(String(Buffer.from(stdout)))[1])).toBeGreaterThanOrEqual(0.99);
});

test('a wait with nothing to see is left out, and smooth scrolling takes its time', async () => {
  const page = `<style>html { scroll-behavior: smooth } body { margin: 0; height: 1400px; background: linear-gradient(#000, #fff) }</style>
    <a href=#end style="color: #fff">Down</a><p id=end style="position: absolute; top: 1000px; margin: 0"></p>
    <script>setTimeout(() => (end.textContent = 'Ready'), 4000)</script>`;
  const { url } = await site({ '/': page });
  const take = await takeOf(tourProject(url, [{ click: 'Down' }, { wait: { for: 'Ready' } }]));
  const [, waited] = take.browser.steps;
  expect(waited.to - waited.from).toBeLessThan(0.7);
  const shades = (await decode(take.file)).map(({ pixels }) => pixels[300]);
  expect(new Set(shades).size).toBeGreaterThanOrEqual(6);
  expect(shades).toEqual(shades.toSorted((a, b) => a - b));
});
