import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../../../pipeline/index.js';
import { board, boxOf, changed, lossless, near } from '../../helpers/drawn.js';
import { grey, onGrid } from '../../helpers/effects.js';
import { at, failure, write } from '../../helpers/files.js';
import { count, painted } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { colourAt, decode } from '../../helpers/read.js';

const preset = { extends: 'web-mp4', video: { quality: 1 } };
// From 2 s on, the output is a second ahead. From 3.7 s to 5.8 s, the middle is twice as large.
const clip = {
  file: 'board.mp4',
  cut: ['0.5-1'],
  speed: ['2@1-2'],
  zoom: [{ x: 80, y: 60, width: 160, height: 120, from: 3.5, to: 6, ease: 0.2 }],
};
const box = '121,101,40x20@2.5-5';
const [first, last] = [45, 119];
const wanted = { [first]: [121, 101, 161, 121], [last]: [82, 82, 162, 122] };
const grown = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];
let plain;

beforeAll(async () => {
  await board('board.mp4');
  await sharp({ create: { width: 8, height: 4, channels: 3, background: '#102060' } }).toFile(at('logo.png'));
  plain = await onGrid((await edited(clip, { preset })).file, 30);
});

/** The frames with a callout, once it is known that all outside its range are as before. */
async function framesWith(callout) {
  const { file, notes } = await edited({ ...clip, callouts: [callout] }, { preset });
  const frames = await onGrid(file, 30);
  expect(notes.filter((note) => note.includes('callouts'))).toEqual([]);
  expect(count(0, frames.length).filter((index) => changed(frames[index], plain[index], 8))).toEqual(
    count(first, last + 1),
  );
  return frames;
}

test.each([
  ['outline', { outline: box }, 2, 2],
  ['image', { image: 'logo.png', box }, 0, 0],
  ['blur', { blur: box }, 0, 3],
])(
  'a callout is at its box in its first and last frame, after a cut, speed and a zoom: %s',
  async (_, callout, margin, slack) => {
    const frames = await framesWith(callout);
    for (const index of [first, last]) {
      const edges = grown(wanted[index], margin);
      expect(near(changed(frames[index], plain[index]), edges, slack)).toEqual(edges);
    }
  },
);

test('a spotlight dims all but its box, and eases in and out', async () => {
  const frames = await framesWith({ spotlight: box });
  const dimming = (index, at) => plain[index].pixels[at] - frames[index].pixels[at];
  for (const index of [first, last])
    expect(boxOf(frames[index], (at) => dimming(index, at) < 4)).toEqual(wanted[index]);
  const share = (index, full) => Math.round((3 * dimming(index, 0)) / dimming(full, 0));
  const shares = [
    share(first, first + 8),
    share(first + 3, first + 8),
    share(last - 3, last - 8),
    share(last, last - 8),
  ];
  expect(shares).toEqual([1, 2, 2, 1]);
});

test('a label points at its box, leaves it clear, and keeps its size in a zoom', async () => {
  const frames = await framesWith({ label: 'Save', box, side: 'below' });
  for (const index of [first, last]) {
    const [left, , right, bottom] = wanted[index];
    const differs = (at) => Math.abs(frames[index].pixels[at] - plain[index].pixels[at]) > 8;
    const [, tip] = boxOf(frames[index], differs);
    expect(near([tip], [bottom + 4], 4)).toEqual([bottom + 4]);
    expect(near([boxOf(frames[index], (at, _, y) => y === tip && differs(at))[0]], [(left + right) / 2], 4)).toEqual([
      (left + right) / 2,
    ]);
  }
  const plateSize = (frame) => {
    const [left, top, right, bottom] = boxOf(frame, (at) => frame.pixels[at] < 45);
    return [right - left, bottom - top];
  };
  expect(near(plateSize(frames[105]), plateSize(frames[60]), 1)).toEqual(plateSize(frames[60]));
});

test('labels wrap, stay inside the picture, and cover neither their box nor each other', async () => {
  const texts = ['One', 'A text that is far too long to fit on one line of so small a picture', `<b>&amp;'\\:[x]%{y}`];
  const colours = ['#ff0000', '#00ff00', '#0000ff'];
  await board('large.mp4', { width: 640, height: 480, frames: 3 });
  const callouts = texts.map((label, index) => ({ label, colour: colours[index], box: '500,380,40x20' }));
  const { file, notes } = await edited(
    { file: 'large.mp4', callouts },
    { file: 'out.mov', preset: { container: 'mov', video: { codec: 'qtrle' }, audio: 'none' } },
  );
  const [frame] = await decode(file, 'null', 'rgb24');
  const isPlate = (at) =>
    [0x14, 0x17, 0x1f].every((value, channel) => Math.abs(frame.pixels[3 * at + channel] - value) < 6);
  // Each plate is whole if its rim, which has a colour of its own, is at both ends of its rows.
  const plates = colours.map((_, own) => {
    const isRim = (at) =>
      [0, 1, 2].every((channel) => Math.abs(frame.pixels[3 * at + channel] - (channel === own ? 255 : 0)) < 40);
    return boxOf(frame, (at) => isPlate(at) && [-2, 2, -1280, 1280].some((step) => isRim(at + step)));
  });
  const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  const all = [...plates, [500, 380, 540, 400]];
  expect(all.flatMap((a, index) => all.slice(index + 1).filter((b) => overlap(a, b)))).toEqual([]);
  expect(plates.every(([left, top, right, bottom]) => left > 4 && top > 4 && right < 636 && bottom < 476)).toBe(true);
  expect(plates[1][3] - plates[1][1]).toBeGreaterThan(2 * (plates[0][3] - plates[0][1]));
  expect(notes.filter((note) => note.includes('callouts'))).toEqual([]);
});

test('notes name a glyph that no font has, and a callout that never shows', async () => {
  const callouts = [{ label: 'Ελληνικά □ → \u{10fffd}', box }, { outline: '0,0,9x9@0.6-0.9' }];
  const { notes } = await edited({ ...clip, callouts }, {}, { dryRun: true });
  expect(notes.filter((note) => note.includes('callouts'))).toEqual([
    expect.stringMatching(/callouts\[0\] has .* no font .*: "\u{10fffd}" \(U\+10FFFD\)\./u),
    expect.stringMatching(/callouts\[1\] never shows/),
  ]);
});

test('a label in a flat picture stays readable, or a note says that it is not', async () => {
  const notesFor = async (crop) =>
    (await edited({ file: 'board.mp4', crop, callouts: ['label Here 4,4,9x9'] }, {}, { dryRun: true })).notes.join();
  expect(await notesFor('0,0,320x60')).not.toMatch(/callouts/);
  expect(await notesFor('0,0,320x20')).toMatch(/callouts\[0\] has text only \d pixels high/);
});

test('a search says that it does not reach a label or an image', async () => {
  const callouts = [
    { label: 'Ask Initech', box },
    { image: 'logo.png', box },
  ];
  const blank = await painted('blank.mp4', { frames: 5, fps: 1, width: 320, height: 240 }, String);
  const { notes } = await edited({ file: blank, redact: [{ text: 'Initech' }], callouts }, {}, { dryRun: true });
  expect(notes.join()).toMatch(
    /logo.png is drawn over .* neither scanned nor redacted.*The label at 0:02.500 .* reword it/,
  );
});

test('cards and burnt captions name such a glyph too', async () => {
  const captions = write('odd.srt', '00:00:00,000 --> 00:00:01,000\nЖ \u{10fffc}');
  const outputs = [{ file: 'out.mp4', burnCaptions: true }];
  const { notes } = await edited([{ card: 'A \u{10fffd}', captions }, { card: 'Ж' }], { outputs }, { dryRun: true });
  expect(notes.filter((note) => note.includes('no font'))).toEqual([
    expect.stringMatching(/^The card "A .*U\+10FFFD/),
    expect.stringMatching(/captions has .*: "\u{10fffc}"/u),
  ]);
});

test('a blur smears nothing of what a redaction hides', async () => {
  const secret = (name, level) =>
    painted(name, { frames: 12, width: 96, height: 64, args: lossless }, (pixels) => {
      pixels.fill(100);
      for (let y = 20; y < 40; y += 1) pixels.fill(level, 96 * y + 30, 96 * y + 60);
    });
  const built = async (level) => {
    const options = { redact: ['30,20,30x20'], callouts: ['blur 10,10,70x44'] };
    return onGrid((await trimmed(await secret(`${level}.mp4`, level), options)).file, 30);
  };
  const [bright, dark] = [await built(255), await built(40)];
  expect(bright.map((frame, index) => changed(frame, dark[index], 1))).toEqual(Array(12).fill(undefined));
  expect(grey(bright[6], 29, 30)).toBeLessThan(80);
});

test.each([
  ['original', 'mp4', 0, 0],
  ['editor-mp4', 'mp4', 0, 0],
  ['classic-flv', 'flv', 200, 150],
  ['classic-capture', 'mov', 200, 150],
  ['gif', 'gif', 0, 0],
])('callouts have their place and colour in %s', async (name, extension, left, top) => {
  const callouts = [{ image: 'logo.png', box: '40,40,80x40' }, { blur: '200,100,80x80' }];
  const { file } = await edited({ file: 'board.mp4', to: 1.5, callouts }, { preset: name, file: `out.${extension}` });
  const colours = await colourAt(file, left + 44, top + 44, left + 116, top + 76, left + 240, top + 140);
  const expected = [16, 32, 96, 16, 32, 96, 190, 190, 190];
  expect(near(colours, expected, 9)).toEqual(expected);
});

test('a bad box, time, colour or file is an error with its line', async () => {
  write('broken.png', 'not an image');
  const lines = async (...callouts) => {
    const project = write(
      'bad.yaml',
      `clips:\n  - file: board.mp4\n    callouts:\n${callouts.map((each) => `      - ${each}\n`).join('')}`,
    );
    return (await failure(build(project))).message.split('\n').map((line) => line.replace(/^.*bad.yaml:/, ''));
  };
  expect(await lines('outline: 300,0,40x20', 'blur: 0,0,9x9@7-8')).toEqual([
    expect.stringMatching(/^4: clips\[0\].callouts\[0\].outline is 300,0,40x20, but .* is 320x240/),
    expect.stringMatching(/^5: .* is for 0:07-0:08, but .* ends at 0:06/),
  ]);
  expect(
    await lines(
      '{ outline: "0,0,9x9", colour: reddish }',
      'label: Lost',
      '{ blur: "0,0,9x9@1-2", to: 3 }',
      'box: 0,0,9x9',
    ),
  ).toEqual([
    expect.stringMatching(/^4: .*colour cannot be "reddish"/),
    expect.stringMatching(/^5: .* has no place/),
    expect.stringMatching(/^6: .*to cannot go with the times in "blur"/),
    expect.stringMatching(/^7: .* does not say what to draw/),
  ]);
  expect(await lines('{ image: absent.png, box: "0,0,9x9" }', '{ image: broken.png, box: "0,0,9x9" }')).toEqual([
    expect.stringMatching(/^4: clips\[0\].callouts\[0\].image: .*absent.png/),
    expect.stringMatching(/^5: clips\[0\].callouts\[1\].image: .*broken.png is not an image/),
  ]);
});

test('changing a label encodes only the chunk that shows it', async () => {
  await board('long.mp4', { width: 96, height: 64, frames: 650, fps: 10, args: [...lossless, '-g', 50] });
  const callouts = (label) => [
    { label, box: '4,4,9x9@25-27' },
    { label: 'Stays', box: '4,4,9x9@45-47' },
    { blur: '4,4,9x9@5-7' },
  ];
  await edited({ file: 'long.mp4', callouts: callouts('Before') });
  const { outputs } = await edited({ file: 'long.mp4', callouts: callouts('After') }, {}, { dryRun: true });
  const chunks = outputs[0].steps.filter(({ kind }) => kind === 'encode-video');
  expect([chunks.length, chunks.filter(({ cached }) => !cached).length]).toEqual([4, 1]);
});
