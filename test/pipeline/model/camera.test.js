import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cameraViews } from '../../../pipeline/model/camera/camera.js';
import { contains } from '../../../pipeline/model/geometry/box.js';
import { failure, write } from '../../helpers/files.js';
import { count, painted } from '../../helpers/make.js';
import { edited } from '../../helpers/project.js';
import { decode, showing } from '../../helpers/read.js';

const runs = { seed: 2009, numRuns: 200 };
const between = (min, max) => fc.integer({ min, max });
const fps = fc.constantFrom(1, 4, 10, 30, 60);
const classic = { desktop: { width: 1920, height: 1080 }, region: { x: 0, y: 0, width: 720, height: 540 } };

const screens = fc
  .record({ width: between(640, 3840), height: between(480, 2160) })
  .chain((desktop) =>
    fc
      .record({ width: between(200, desktop.width), height: between(150, desktop.height) })
      .chain(({ width, height }) =>
        fc
          .record({ x: between(0, desktop.width - width), y: between(0, desktop.height - height) })
          .map((corner) => ({ desktop, region: { ...corner, width, height } })),
      ),
  );
const takes = screens.chain((screen) =>
  fc
    .array(
      fc.tuple(
        between(1, 7999).map((ms) => ms / 1000),
        between(0, screen.desktop.width - 1),
        between(0, screen.desktop.height - 1),
      ),
      { maxLength: 40 },
    )
    .map((moves) => ({
      ...screen,
      pointer: [[0, screen.region.x, screen.region.y], ...moves.sort(([a], [b]) => a - b)],
    })),
);

test('the view always holds the pointer, stays on the desktop and keeps its shape', () => {
  const property = (take, mode, rate) => {
    const { region, desktop, pointer } = take;
    return cameraViews({ ...take, mode }, rate, 8 * rate).every((view, frame) => {
      const [, x, y] = pointer.findLast(([time]) => time <= frame / rate);
      const shaped = Math.abs(view.height - (view.width * region.height) / region.width) <= 0.5;
      const sized = mode === 'follow' ? view.width === region.width : view.width >= region.width;
      return (
        contains(view, { x, y, width: 1, height: 1 }) &&
        contains({ x: 0, y: 0, ...desktop }, view) &&
        shaped &&
        sized &&
        Object.values(view).every(Number.isInteger)
      );
    });
  };
  fc.assert(fc.property(takes, fc.constantFrom('stretch', 'follow'), fps, property), runs);
});

test('while the pointer stays in the region, the view is the region; fixed never moves', () => {
  const property = (take, mode, rate) => {
    const { region } = take;
    const inside = take.pointer.map(([time, x, y]) => [
      time,
      region.x + (x % region.width),
      region.y + (y % region.height),
    ]);
    const views = cameraViews({ ...take, mode, pointer: mode === 'fixed' ? take.pointer : inside }, rate, 8 * rate);
    expect(new Set(views.map((view) => JSON.stringify([view.x, view.y, view.width, view.height])))).toEqual(
      new Set([JSON.stringify([region.x, region.y, region.width, region.height])]),
    );
  };
  fc.assert(fc.property(takes, fc.constantFrom('stretch', 'follow', 'fixed'), fps, property), runs);
});

test('wiggles at an edge or a corner cause at most one widening', () => {
  const wiggle = fc.record({ stay: between(50, 750), by: between(1, 40), x: fc.boolean(), y: fc.boolean() });
  const property = (wiggles, rate) => {
    const pointer = [[0, 700, 520]];
    let time = 2;
    for (const { stay, by, x, y } of wiggles) {
      // Each trip lasts long enough for a frame to see it.
      pointer.push(
        [time, x || !y ? 720 + by : 715, y ? 540 + by : 535],
        [time + 1 / rate + stay / 1000, 720 - by, 540 - by],
      );
      time += 1 / rate + (2 * stay) / 1000;
    }
    const widths = cameraViews({ ...classic, mode: 'stretch', pointer }, rate, Math.ceil((time + 3) * rate)).map(
      ({ width }) => width,
    );
    const steps = widths.slice(1).map((width, index) => '-=+'[Math.sign(width - widths[index]) + 1]);
    expect(steps.join('')).toMatch(/^=+\+[+=]*-[-=]*=$/);
    expect(steps.lastIndexOf('+') - steps.indexOf('+')).toBeLessThanOrEqual(rate);
  };
  fc.assert(fc.property(fc.array(wiggle, { minLength: 1, maxLength: 15 }), fc.constantFrom(4, 10, 30), property), runs);
});

test('the view starts early, eases, widens just enough, and returns', () => {
  const widths = cameraViews(
    {
      ...classic,
      mode: 'stretch',
      pointer: [
        [0, 10, 10],
        [2, 1000, 300],
        [5, 10, 10],
      ],
    },
    30,
    240,
  ).map(({ width }) => width);
  expect([widths[35], widths[60], widths[150], widths[175]]).toEqual([720, 1033, 1033, 720]);
  expect(Math.max(...count(1, 240).map((frame) => Math.abs(widths[frame] - widths[frame - 1])))).toBeLessThan(35);
});

test("a project's clip chooses the camera, and the region comes out pixel for pixel", async () => {
  const [width, height] = [320, 180];
  const grain = (index) => (index * 2654435761) % 97;
  await painted(
    'take.raw.mkv',
    { frames: 80, fps: 10, width, height, args: ['-c:v', 'libx264rgb', '-qp', 0] },
    (pixels, frame) => {
      for (const index of pixels.keys()) pixels[index] = grain(index);
      const [x, y] = frame >= 30 && frame < 50 ? [290, 150] : [20, 20];
      for (const row of count(y, y + 6)) pixels.fill(255, row * width + x, row * width + x + 6);
    },
  );
  const about = { version: 1, desktop: { width, height }, region: { x: 11, y: 7, width: 120, height: 90 } };
  write('take.raw.pointer.jsonl', `${JSON.stringify(about)}\n[0,20,20]\n[2.95,290,150]\n[4.95,20,20]\n`);
  const lossless = { file: 'a.mov', preset: { container: 'mov', video: { codec: 'qtrle' }, audio: 'none' } };
  for (const mouse of ['fixed', 'stretch', 'follow']) {
    const decoded = await decode((await edited({ file: 'take.raw.mkv', mouse }, lossless)).file);
    const frames = count(0, 80).map((frame) => showing(decoded, frame / 10));
    const row = count(0, 120).map((x) => grain(60 * width + 11 + x));
    for (const index of [0, 79]) expect([...frames[index].pixels.subarray(53 * 120, 54 * 120)]).toEqual(row);
    expect(frames.filter(({ pixels }) => pixels.some((value) => value > 200))).toHaveLength(
      mouse === 'fixed' ? 60 : 80,
    );
  }
  write('broken.jsonl', `${JSON.stringify(about)}\n[1,2`);
  expect(
    (await failure(edited({ file: 'take.raw.mkv', mouse: 'follow', pointerTrack: 'broken.jsonl' }))).message,
  ).toMatch('broken.jsonl:2');
  expect((await failure(edited({ file: 'take.raw.mkv', mouse: 'follow', region: '300,0,100x100' }))).message).toMatch(
    'off the screen',
  );
});
