import { expect, test } from 'vitest';
import { decodeGreedily } from '../../../media/speech/whisper/decode.js';
import { Safetensors } from '../../../media/speech/whisper/safetensors.js';
import { spellTerms, takeTerms } from '../../../media/speech/whisper/terms.js';
import { timeWords } from '../../../media/speech/whisper/word-times.js';
import { write } from '../../helpers/files.js';

const timed = (text) => text.split(' ').map((word, at) => ({ text: word, from: at, to: at + 1 }));
const terms = ['kubectl', 'PostgreSQL', 'Go', 'Node.js', '.NET', 'C++', 'GitHub Actions', 'Redis', 'nginx'];
const respelt = (text) => spellTerms(timed(text), terms, (word) => ['go', 'net', 'c'].includes(word));

test.each([
  ['Run cube CTL, then Postgres SQL.', 'Run kubectl, then PostgreSQL.'],
  ['a cube control and a kubectl in engine X', 'a kubectl and a kubectl in nginx'],
  ["(redis's port) and node JS", "(Redis's port) and Node.js"],
  ['use github actions a lot', 'use GitHub Actions a lot'],
  ['go to the net in c or c++.', 'go to the net in c or C++.'],
  ['on GitHub. Actions come next', 'on GitHub. Actions come next'],
  ['radius reads a cube, CTL', 'radius reads a cube, CTL'],
])('terms respell "%s"', (heard, wanted) => {
  expect(
    respelt(heard)
      .map(({ text }) => text)
      .join(' '),
  ).toBe(wanted);
});

test('a term that was heard as two words has the time of both', () => {
  expect(respelt('run cube CTL now')[1]).toEqual({ text: 'kubectl', from: 1, to: 3 });
});

test('a prompted reading gives its terms, and nothing else', () => {
  const plain = timed('at the bottom right, open graph farner and look here now');
  const prompted = timed('at the open Grafana and book here Grafana now');
  const words = takeTerms(plain, prompted, ['Grafana']).map(({ text }) => text);
  expect(words.join(' ')).toBe('at the bottom right, open Grafana and look here now');
});

test('words start and end with their sound, and leave out the pause between', () => {
  const sounds = [
    [20, 40],
    [40, 55],
    [120, 140],
  ];
  const samples = new Float32Array(200 * 320).map((_, at) =>
    sounds.some(([from, to]) => at >= 320 * from && at < 320 * to) ? Math.sin(at / 10) : 0,
  );
  const attention = [23, 43, 118, 170].map((peak) => [
    new Float32Array(1500).map((_, at) => Math.exp(-((at - peak) ** 2) / 8)),
  ]);
  const words = timeWords(
    sounds.map((_, at) => ({ text: 'a', first: at, last: at })),
    attention,
    samples,
  );
  expect(words.map(({ from, to }) => [Math.round(from * 50), Math.round(to * 50)])).toEqual(sounds);
});

test('words for which the model listened nowhere are left out, unless they stand between heard ones', () => {
  const [peak, nowhere] = [
    (frame) => new Float32Array(1500).fill(0.2, frame, frame + 5),
    new Float32Array(1500).fill(1 / 1500),
  ];
  const attention = [peak(10), nowhere, peak(50), nowhere, nowhere, peak(190)].map((head) => [head]);
  const written = [...'abcde'].map((text, at) => ({ text, first: at, last: at }));
  expect(timeWords(written, attention, new Float32Array(200 * 320)).map(({ text }) => text)).toEqual([...'abc']);
});

/** Tokens 0 to 4 are text, 5 is the end, and times start at 10. `prefer` gives the likeliest ones at each step, in order. */
function decode(prefer) {
  const stateAt = (length) => ({
    length,
    logits: new Float32Array(110).map((_, token) =>
      prefer(length).includes(token) ? 30 - 5 * prefer(length).indexOf(token) : 0,
    ),
  });
  const rules = { allowed: Uint8Array.of(1, 1, 1, 1, 0), end: 5, firstTime: 10, limit: 400 };
  return decodeGreedily({ advance: ({ length }) => stateAt(length + 1) }, stateAt(0), rules);
}

test('decoding writes no forbidden token, and no time that goes back', async () => {
  const steps = [[1, 20], [4, 1], [12, 2], [40], [3, 40], [41, 3], [90], [5]];
  expect(await decode((length) => steps[length])).toMatchObject({ tokens: [1, 2, 3] });
});

test('decoding leaves a loop, and keeps its words once', async () => {
  const { tokens } = await decode((length) => [length === 0 ? 10 : length === 1 ? 3 : length % 2]);
  expect(tokens).toEqual([3, 0, 1]);
});

function tensorFile(dtype, data) {
  const header = Buffer.from(JSON.stringify({ w: { dtype, shape: [2, 2], data_offsets: [0, data.byteLength] } }));
  return Buffer.concat([
    Buffer.from(BigUint64Array.of(BigInt(header.length)).buffer),
    header,
    Buffer.from(data.buffer),
  ]);
}

test.each([
  ['F32', Float32Array.of(1, 0, -2.5, 0.25)],
  ['F16', Uint16Array.of(0x3c00, 0, 0xc100, 0x3400)],
  ['BF16', Uint16Array.of(0x3f80, 0, 0xc020, 0x3e80)],
])('weights in %s are read by the row', (dtype, data) => {
  const file = new Safetensors(write(`${dtype}.safetensors`, tensorFile(dtype, data)));
  expect([...file.read('w').values]).toEqual([1, 0, -2.5, 0.25]);
  expect(file.read('w', 1, 1)).toEqual({ shape: [1, 2], values: Float32Array.of(-2.5, 0.25) });
  expect(() => file.read('other')).toThrow(/lacks other/);
});

test('a file of weights that is cut short, or is only a pointer to them, is refused', () => {
  const short = write('short.safetensors', tensorFile('F32', new Float32Array(4)).subarray(0, -1));
  expect(() => new Safetensors(short).read('w')).toThrow(/cut short/);
  expect(() => new Safetensors(write('pointer.safetensors', 'version https://git-lfs.github.com'))).toThrow(
    /Download it again/,
  );
});
