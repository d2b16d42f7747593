import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { transcode } from '../../pipeline/index.js';
import { at, write } from '../helpers/files.js';
import { count, generate, h264, numbered, painted, remux } from '../helpers/make.js';
import { colourAt, decode, ffprobe, numberedFrames } from '../helpers/read.js';

async function converted(source, extension = 'mp4', preset = undefined) {
  const output = `${source}.out.${extension}`;
  await transcode(source, { output, preset });
  return output;
}

test.concurrent.each([
  ['yuv420p', ['-c:v', 'libvpx-vp9', '-lossless', 1], 'webm'],
  ['rgb24', ['-c:v', 'qtrle'], 'mov'],
])('odd sides in %s are padded by one pixel, not rescaled', async (format, codec, extension) => {
  const source = await painted(
    `odd.${extension}`,
    { frames: 3, width: 65, height: 33, args: [...codec, '-pix_fmt', format] },
    (pixels) => {
      for (const index of pixels.keys()) pixels[index] = (index % 65) % 2 === 0 ? 255 : 0;
    },
  );
  const [{ width, height, pixels }] = await decode(await converted(source));
  expect([width, height]).toEqual([66, 34]);
  const row = (y) => count(0, 66).map((x) => pixels[y * 66 + x] > 128);
  expect(row(32)).toEqual(count(0, 66).map((x) => x % 2 === 0));
  expect(row(33)).not.toContain(true);
});

test.concurrent('a crop with an odd side is padded with a note, and an even one has none', async () => {
  const source = await numbered('odd-crop.mp4', { frames: 3 });
  const padding = async (crop) => {
    const { outputs, notes } = await transcode(source, { output: at('cropped.mp4'), crop, dryRun: true });
    return [outputs[0].width, notes.filter((note) => /pads it to 42x20/.test(note)).length];
  };
  expect([await padding('0,0,41x20'), await padding('0,0,42x20')]).toEqual([
    [42, 1],
    [42, 0],
  ]);
});

test.concurrent('a rotated recording comes out upright, with no rotation left', async () => {
  const bytes = readFileSync(await generate('flat.mp4', 'color=black:s=128x64:d=0.2,drawbox=0:0:32:32:white:fill'));
  // The track's matrix, for a quarter turn clockwise.
  for (const [index, value] of [0, 65536, 0, -65536, 0].entries())
    bytes.writeInt32BE(value, bytes.indexOf('tkhd') + 44 + 4 * index);
  const output = await converted(write('turned.mp4', bytes));
  const { video } = await ffprobe(output);
  expect([video.width, video.height, video.side_data_list]).toEqual([64, 128, undefined]);
  expect((await colourAt(output, 56, 8))[0]).toBeGreaterThan(240);
});

test.concurrent('non-square pixels become square', async () => {
  const output = await converted(await generate('wide.mp4', 'color=white:s=64x64:d=0.2,setsar=2'));
  expect((await ffprobe(output)).video).toMatchObject({ width: 128, height: 64, sample_aspect_ratio: '1:1' });
  expect((await colourAt(output, 2, 30))[0]).toBeGreaterThan(240);
});

test.concurrent.each(['web-mp4', 'editor-mp4'])(
  'a size change in mid-stream is fitted and padded by %s, losing no frame',
  async (preset) => {
    const sizes = [
      [96, 64],
      [192, 64],
      [96, 32],
      [96, 64],
    ];
    const parts = [];
    for (const [index, [width, height]] of sizes.entries()) {
      const args = [...h264, '-bf', 0, '-output_ts_offset', index];
      parts.push(
        readFileSync(
          await numbered(`${preset}${index}.ts`, {
            frames: 10,
            fps: 10,
            first: 4000 + 10 * index,
            width,
            height,
            args,
          }),
        ),
      );
    }
    const output = await converted(
      await remux(`${preset}.mkv`, write(`${preset}.ts`, Buffer.concat(parts))),
      'mp4',
      preset,
    );
    expect((await numberedFrames(output)).map(({ number }) => number)).toEqual(count(4000, 4040));
    // The last column is white wherever the picture reaches.
    const heights = (await decode(output)).map(
      ({ pixels }) => count(0, 64).filter((y) => pixels[y * 96 + 92] > 128).length,
    );
    expect([heights[5], heights[15], heights[25], heights[35]]).toEqual([64, 32, 32, 64]);
  },
);

const colours = [
  [220, 40, 40],
  [30, 180, 70],
  [40, 80, 230],
  [20, 20, 20],
  [240, 240, 240],
];
const bars = (size) => {
  const channel = (index) =>
    colours.reduceRight((rest, colour, bar) => `if(lt(X,${bar + 1}),${colour[index]},${rest})`, 0);
  return `color=s=6x2:d=0.1:r=10,format=gbrp,geq=r='${channel(0)}':g='${channel(1)}':b='${channel(2)}',scale=${size}:flags=neighbor,setsar=1`;
};
const stored = (matrix, range, format) =>
  `scale=out_color_matrix=${matrix}:out_range=${range}:flags=accurate_rnd,format=${format}`;
const untagged = 'setparams=colorspace=unknown:range=unknown';
const lossless = ['-c:v', 'libx264', '-qp', 0, '-preset', 'ultrafast'];

async function expectColours(file, width, tolerance = 4) {
  const found = await colourAt(file, ...colours.flatMap((_, bar) => [Math.floor((width * (bar + 0.5)) / 6), 20]));
  expect(
    found.map((value, i) => (Math.abs(value - colours.flat()[i]) <= tolerance ? colours.flat()[i] : value)),
  ).toEqual(colours.flat());
}

test.concurrent.each([
  ['RGB', '192:64', 'format=rgb24', ['-c:v', 'qtrle']],
  ['RGB in HD', '1280:64', 'format=rgb24', ['-c:v', 'qtrle']],
  ['4:4:4', '192:64', stored('bt709', 'tv', 'yuv444p'), [...lossless, '-colorspace', 'bt709']],
  [
    '10-bit',
    '192:64',
    stored('bt709', 'tv', 'yuv420p10le'),
    ['-c:v', 'libvpx-vp9', '-lossless', 1, '-colorspace', 'bt709'],
  ],
  [
    'full range',
    '192:64',
    stored('bt709', 'pc', 'yuvj420p'),
    [...lossless, '-colorspace', 'bt709', '-color_range', 'pc'],
  ],
  [
    'full-range VP9',
    '192:64',
    stored('bt709', 'pc', 'yuv420p'),
    ['-c:v', 'libvpx-vp9', '-lossless', 1, '-colorspace', 'bt709', '-color_range', 'pc'],
  ],
  ['BT.601 in HD', '1280:64', stored('bt601', 'tv', 'yuv420p'), [...lossless, '-colorspace', 'bt470bg']],
  ['untagged HD', '1280:64', `${stored('bt709', 'tv', 'yuv420p')},${untagged}`, lossless],
  ['untagged SD', '192:64', `${stored('bt601', 'tv', 'yuv420p')},${untagged}`, lossless],
])('%s keeps its colours, as tagged limited-range 4:2:0', async (name, size, filters, args) => {
  const source = await generate(`${name}.${args.includes('qtrle') ? 'mov' : 'mkv'}`, `${bars(size)},${filters}`, args);
  const output = await converted(source);
  const { video } = await ffprobe(output);
  expect(video).toMatchObject({
    pix_fmt: 'yuv420p',
    color_range: 'tv',
    color_space: expect.stringMatching(/bt709|smpte170m/),
  });
  await expectColours(output, video.width);
});

test.concurrent('Flash Video, which has no tags, gets the BT.601 that its players assume', async () => {
  const source = await generate('for-flv.mkv', `${bars('720:540')},${stored('bt709', 'tv', 'yuv420p')}`, [
    ...lossless,
    '-colorspace',
    'bt709',
  ]);
  await expectColours(await converted(source, 'flv'), 720);
});

test.concurrent.each(['smpte2084', 'arib-std-b67'])('HDR in %s is tone-mapped', async (transfer) => {
  const toHdr = `${stored('bt709', 'tv', 'yuv444p')},zscale=tin=709:pin=709:min=709:rin=limited:t=${transfer}:p=2020:m=2020_ncl:r=limited:npl=203,format=yuv420p10le`;
  const tags = ['-colorspace', 'bt2020nc', '-color_primaries', 'bt2020', '-color_trc', transfer];
  const output = await converted(
    await generate(`${transfer}.mkv`, `${bars('192:64')},${toHdr}`, ['-c:v', 'libvpx-vp9', '-lossless', 1, ...tags]),
  );
  expect((await ffprobe(output)).video).toMatchObject({ pix_fmt: 'yuv420p', color_transfer: 'bt709' });
  // Near white is dimmed a little, to leave room for highlights.
  await expectColours(output, 192, 12);
});
