import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { at, write } from '../helpers/files.js';
import { count, ffmpeg, generate, h264, numbered, withMatrix } from '../helpers/make.js';
import { edited, trimmed } from '../helpers/project.js';
import { colourAt, decode, ffprobe, numbers } from '../helpers/read.js';

const gops = [...h264, '-g', 10, '-sc_threshold', 0];

test.concurrent.each([
  ['mirrored', [-1, 0, 0, 1], [1, 0]],
  ['flipped', [1, 0, 0, -1], [0, 1]],
  ['transposed', [0, 1, 1, 0], [0, 0]],
  ['transposed the other way', [0, -1, -1, 0], [1, 1]],
])(
  'with original, every frame of a %s video has its corner in the right place',
  async (name, matrix, [right, bottom]) => {
    const stored = await generate(
      `${name}-stored.mp4`,
      'color=black:s=96x64:d=3:r=10,drawbox=0:0:16:16:white:fill',
      gops,
    );
    const { file, notes } = await trimmed(withMatrix(`${name}.mp4`, stored, matrix), {
      preset: 'original',
      from: 0.5,
      to: 2.5,
    });
    const frames = await decode(file);
    const lit = frames.filter(
      ({ pixels, width, height }) => pixels[(bottom ? height - 4 : 4) * width + (right ? width - 4 : 4)] > 200,
    );
    expect([lit.length, notes]).toEqual([20, expect.stringMatching(/encoded again.*turned, mirrored/)]);
  },
);

test.concurrent.each([
  ['the length of a frame', 0],
  ['the inside of a frame', 12],
])('damage to %s makes original encode, with the right frames after it', async (name, offset) => {
  const args = ['-vf', 'noise=alls=20:allf=t', ...gops, '-bf', 0];
  const whole = await numbered(`${name}-whole.mp4`, { frames: 50, fps: 10, args });
  const bytes = readFileSync(whole);
  for (const { pos, size } of (await ffprobe(whole, '-show_packets')).packets.slice(22, 25))
    bytes.fill(0xff, Number(pos) + offset, Number(pos) + Number(size));
  const { file, notes } = await trimmed(write(`${name}.mp4`, bytes), { preset: 'original', from: 0.5 });
  expect([(await numbers(file, 10)).slice(25), notes]).toEqual([
    count(30, 50),
    expect.stringMatching(/encoded again.*damaged/),
  ]);
});

test.concurrent.each([
  ['top.mkv', 'tff', [...h264, '-flags', '+ildct+ilme', '-x264-params', 'tff=1']],
  ['bottom.mpg', 'bff', ['-c:v', 'mpeg2video', '-q:v', 2, '-flags', '+ildct+ilme']],
])('interlaced %s comes out without combing', async (name, scan, args) => {
  const moving = `color=black:s=160x64:r=50:d=0.6,geq=lum='if(between(X,4*N,4*N+30),235,16)':cb=128:cr=128,interlace=${scan}:lowpass=0`;
  const source = await generate(name, moving, args);
  const combing = async (file) => {
    const { pixels } = (await decode(file))[7];
    return count(160 * 10, 160 * 50).filter((at) => Math.abs(pixels[at] - pixels[at + 160]) > 100).length;
  };
  expect(await combing(source)).toBeGreaterThan(200);
  for (const preset of ['web-mp4', 'original'])
    expect(await combing((await trimmed(source, { preset })).file)).toBeLessThan(20);
});

/** A square of one grey, in surroundings whose hidden colour is magenta. */
const window = (grey, alpha = 255) => {
  const inside = (value, outside) => `if(between(X,16,47)*between(Y,16,47),${value},${outside})`;
  return `color=s=64x64:d=0.3:r=10,format=gbrap,geq=r='${inside(grey, 255)}':g='${inside(grey, 0)}':b='${inside(grey, 255)}':a='${inside(alpha, 0)}'`;
};
const near = (values) => values.map((value) => expect.closeTo(value, -1.2));

test.concurrent.each([
  ['png.mov', 200, ['-c:v', 'png', '-pix_fmt', 'rgba'], 0],
  ['prores.mov', 30, ['-c:v', 'prores_ks', '-pix_fmt', 'yuva444p10le'], 255],
  ['vp9.webm', 200, ['-c:v', 'libvpx-vp9', '-pix_fmt', 'yuva420p', '-auto-alt-ref', 0], 0],
])('transparent surroundings in %s become a plain background', async (name, grey, args, background) => {
  const { file, notes } = await trimmed(await generate(name, window(grey), args));
  expect(await colourAt(file, 4, 4, 32, 32)).toEqual(near([...Array(3).fill(background), ...Array(3).fill(grey)]));
  expect(notes).toMatch('transparent parts');
});

test.concurrent('an alpha channel that is 0 throughout is ignored', async () => {
  const { file } = await trimmed(await generate('grabbed.mov', window(200, 0), ['-c:v', 'qtrle', '-pix_fmt', 'argb']));
  expect(await colourAt(file, 32, 32)).toEqual(near([200, 200, 200]));
});

async function withMetadata(extension) {
  const chapters = [
    [0, 'Open'],
    [1, 'A | b \\\\ "é"'],
    [2, 'Ship'],
  ].map(([at, title]) => `[CHAPTER]\nTIMEBASE=1/1\nSTART=${at}\nEND=${at + 1}\ntitle=${title}\n`);
  const metadata = write(
    `${extension}.txt`,
    `;FFMETADATA1\ncreation_time=2021-03-04T05:06:07Z\nlocation=+48.8577+002.2950/\n${chapters.join('')}`,
  );
  const video = await numbered(`plain-${extension}.mp4`, { frames: 90, args: gops });
  await ffmpeg(['-i', video, '-i', metadata, '-map_metadata', 1, '-c', 'copy', at(`tagged.${extension}`)]);
  return at(`tagged.${extension}`);
}

const chaptersIn = async (file) =>
  (await ffprobe(file, '-show_chapters')).chapters.map((each) => [Number(each.start_time), each.tags.title]);

test.concurrent.each([
  ['mp4', 'mkv', 'original'],
  ['mkv', 'mp4', 'web-mp4'],
])('from %s to %s, chapters follow the cuts, the date stays and the location goes', async (from, to, preset) => {
  const source = await withMetadata(from);
  const { file, notes } = await trimmed(source, { from: 0.5, cut: '1.2-1.7', preset }, to);
  expect(await chaptersIn(file)).toEqual([
    [0, 'Open'],
    [0.5, 'A | b \\ "é"'],
    [1, 'Ship'],
  ]);
  expect((await ffprobe(file)).format.tags.creation_time).toMatch(/^2021-03-04.05:06:07/);
  expect([
    readFileSync(source).includes('48.8577') || from === 'mp4',
    JSON.stringify(await ffprobe(file)).includes('48.85'),
  ]).toEqual([true, false]);
  expect(notes).not.toMatch('left out');
  expect((await trimmed(source, {}, 'gif')).notes).toMatch('cannot hold chapters');

  const { folder } = await edited({ file: source, from: 1 }, { publish: true });
  expect(readFileSync(`${folder}/index.html`, 'utf8')).toMatch('<span>Ship</span>');
  expect(await chaptersIn((await edited({ file: source, chapter: 'Mine' })).file)).toEqual([[0, 'Mine']]);
});
