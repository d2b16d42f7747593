import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cuesFromWords } from '../../../pipeline/model/word-cues.js';

/** Words at an even pace. A word such as "+2" is a pause of that many seconds. */
function spoken(text, seconds = 0.3) {
  let time = 0;
  return text.split(' ').flatMap((word) => {
    const from = time;
    time += word.startsWith('+') ? Number(word) : seconds;
    return word.startsWith('+') ? [] : [{ text: word, from, to: time }];
  });
}
const texts = (words, options) => cuesFromWords(words, options).map(({ text }) => text);

test('cues end at sentences and clauses, and their lines are balanced', () => {
  const script =
    'Open the settings page and pick a name for the project. When the build has finished, the dashboard shows a green mark beside each of the services that you deployed.';
  expect(texts(spoken(script))).toEqual([
    'Open the settings page\nand pick a name for the project.',
    'When the build has finished,\nthe dashboard shows a green mark',
    'beside each of the services\nthat you deployed.',
  ]);
});

test.each([
  [
    'en',
    'we copy the key of the server into the file in the folder of the user on the machine in the rack',
    /\b(the|of|in|into|on)$/,
  ],
  [
    'de',
    'wir kopieren den Schlüssel von dem Server in die Datei mit dem Namen aus der Liste auf dem Tisch',
    /\b(de[mnr]|die|von|in|mit|au[sf])$/,
  ],
])('no line in %s ends in an article or a preposition, or holds one word', (language, script, leaning) => {
  const lines = texts(spoken(script), { language }).flatMap((text) => text.split('\n'));
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.filter((line) => leaning.test(line) || !line.includes(' '))).toEqual([]);
});

test('a long pause ends a cue, and a short cue stays long enough to read', () => {
  const cues = cuesFromWords(spoken('Now +3 we wait for it +2 Done.'));
  expect(cues.map(({ text }) => text)).toEqual(['Now', 'we wait for it', 'Done.']);
  expect(cues.map(({ from, to }) => [from, to].map((time) => Number(time.toFixed(2))))).toEqual([
    [0, 1],
    [3.3, 4.9],
    [6.5, 7.5],
  ]);
});

test('Japanese, Chinese and Thai get no spaces between words, however the words were divided', () => {
  const japanese = 'まず設定ページを開いて、プロジェクトの名前を入力します。次にkubectlを実行します。';
  const lines = ['まず設定ページを開いて、\nプロジェクトの名前を入力します。', '次にkubectlを実行します。'];
  expect(texts([{ text: japanese, from: 0, to: 8 }], { language: 'ja' })).toEqual(lines);
  const divided = 'まず 設定 ページ を 開いて、 プロジェクト の 名前 を 入力 します。 次に kubectl を 実行 します。';
  expect(texts(spoken(divided), { language: 'ja' })).toEqual(lines);
  expect(texts(spoken('首先 打开 设置 页面， 然后 输入 这个 新 项目 的 名称 并 保存。'))).toEqual([
    '首先打开设置页面，\n然后输入这个新项目的名称并保存。',
  ]);
  expect(texts(spoken('เปิด หน้า ตั้งค่า +0.3 แล้ว ใส่ ชื่อ'))).toEqual(['เปิดหน้าตั้งค่า แล้วใส่ชื่อ']);
  expect(texts(spoken('the word 猫 means cat'))).toEqual(['the word 猫 means cat']);
});

test('a word longer than a line is divided, at its slashes if it has any', () => {
  expect(texts(spoken('Open https://example.com/projects/launch/settings/members now.'))).toEqual([
    'Open https://example.com/projects/\nlaunch/settings/members now.',
  ]);
  expect(texts(spoken('x'.repeat(60)))).toEqual([`${'x'.repeat(30)}\n${'x'.repeat(30)}`]);
});

test('markup is escaped, and a line break in a word cannot end the cue', () => {
  const [cue] = cuesFromWords(spoken('a<b> -->\n\n&'), { language: 'en' });
  expect(cue).toMatchObject({ text: 'a<b> --> &', markup: 'a&lt;b&gt; --&gt; &amp;', language: 'en' });
});

test('any words give cues that hold them all, fit, follow each other and stay within bounds', () => {
  const text = fc.oneof(
    fc.stringMatching(/^[a-z]{1,12}[.,]?$/),
    fc.constantFrom('the', 'of', '設定を', 'ตั้งค่า', 'y'.repeat(100), ''),
  );
  const seconds = fc.constantFrom(0, 0, 0.05, 0.3, 0.6, 2, 9);
  fc.assert(
    fc.property(fc.array(fc.tuple(text, seconds, seconds), { maxLength: 60, size: 'max' }), seconds, (items, spare) => {
      let time = 0;
      const words = items.map(([written, pause, length]) => {
        time += pause + length;
        return { text: written, from: time - length, to: time };
      });
      const within = { from: 0.2, to: Math.max(1, time - 0.5 + spare) };
      const cues = cuesFromWords(words, { within });
      const letters = (all) => all.map((each) => each.text.replace(/\s/g, '')).join('');
      expect(letters(cues)).toBe(letters(words));
      for (const [index, cue] of cues.entries()) {
        expect(cue.text).toMatch(/^.{1,42}(\n.{1,42})?$/);
        expect(cue.from).toBeGreaterThanOrEqual(cues[index - 1]?.to ?? within.from);
        expect(cue.to).toBeGreaterThan(cue.from);
        expect(cue.to).toBeLessThanOrEqual(Math.min(within.to, cue.from + 7));
      }
    }),
    { numRuns: 30 },
  );
});
