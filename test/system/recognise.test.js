import { execa } from 'execa';
import { expect, test } from 'vitest';
import { transcribe } from '../../pipeline/index.js';
import { at } from '../helpers/files.js';
import { ffmpeg, generate, h264 } from '../helpers/make.js';
import { edited } from '../helpers/project.js';
import { captionTrack } from '../helpers/read.js';
import { during, noise, soundFile, sum, tone, typing } from '../helpers/sounds.js';

const heard = async (file, options) =>
  transcribe(file, { model: 'tiny', output: at('heard.json'), force: true, ...options });

async function spoken(name, text, voice = 'en-us') {
  await execa('espeak-ng', ['-v', voice, '-s', '140', '-w', at(name), text]);
  return at(name);
}

test('silence, typing and a tune give no words', async () => {
  const pitch = (time) => 262 * 2 ** ([0, 4, 7, 12, 9, 5, 7, 2][Math.floor(3 * time) % 8] / 12);
  const tune = (time) =>
    [1, 2, 3].reduce((total, n) => total + tone(n * pitch(time), 0.2 / n)(time), 0) * Math.exp(-3 * (time % (1 / 3)));
  const sound = sum(noise(0.001), during([[5, 15]], typing(0.3)), during([[20, 40]], tune));
  expect(await heard(await soundFile('tune.wav', 40, sound))).toMatchObject({
    words: [],
    notes: [expect.stringMatching(/No speech/)],
  });
});

test('a term is spelt as given, from two tracks that would cancel', async () => {
  const voice = await spoken('term.wav', 'We keep the data in postgres Q L.');
  const tracks = ['-filter_complex', '[0]asplit[a][b];[b]volume=-1[c]', '-map', '[a]', '-map', '[c]', '-c:a', 'flac'];
  await ffmpeg(['-i', voice, ...tracks, at('term.mka')]);
  const { words, language } = await heard(at('term.mka'), { terms: ['PostgreSQL'] });
  expect([words.at(-1).text, language]).toEqual(['PostgreSQL.', 'en']);
});

test('a short clip of a long recording has its words on time', async () => {
  const voice = await spoken('late.wav', 'Open the settings page.');
  const sound = ['-i', voice, '-af', 'adelay=250000,apad', '-t', '300', ...h264];
  const file = await generate('long.mp4', ['color=s=64x64:r=1:d=300'], sound);
  const built = await edited({ file, captions: 'auto', from: 247, to: 255 }, { model: 'tiny', language: 'en' });
  const [[from, , text]] = await captionTrack(built.file);
  expect(text).toMatch(/^Open the settings page/i);
  expect(Math.abs(from - 3)).toBeLessThan(0.15);
});

test('a language that the model lacks is refused', async () => {
  await expect(heard(await spoken('zulu.wav', 'Hello there.'), { language: 'zu' })).rejects.toThrow(
    /does not know the language "zu"/,
  );
});
