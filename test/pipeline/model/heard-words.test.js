import { expect, test } from 'vitest';
import { buildTimeline, placeCues, transcriptLines } from '../../../pipeline/model/index.js';

const rate = { num: 30, den: 1 };
/** Each word lasts half a second, and the first starts at 0. */
const words = 'one two three four five six seven eight'
  .split(' ')
  .map((text, index) => ({ text, from: index / 2, to: (index + 1) / 2 }));
const kept = (...ranges) => ranges.map(([from, to, speed = 1]) => ({ from, to, speed }));
const spoken = (more) => ({ cues: [], duration: 4, transcripts: [{ words }], ...more });
const timelineOf = (...clips) =>
  buildTimeline(
    clips.map((time) => ({ ranges: kept([0, 4]), length: 120, ...time })),
    rate,
  );
const brief = ({ from, to, text }) => `${Number(from.toFixed(2))}-${Number(to.toFixed(2))} ${text}`;
const placed = (time, more) => placeCues([spoken(more)], timelineOf(time)).map(brief);

test('cut and muted words are left out, and no cue reaches across their place', () => {
  expect(placed({ ranges: kept([0.5, 1.5], [2.5, 4]) })).toEqual(['0-1 two three', '1-2.5 six seven eight']);
  expect(placed({}, { mutes: [{ from: 1, to: 2.8 }] })).toEqual(['0-1 one two', '3-4 seven eight']);
});

test('a word may lose a little of its time, and any amount to tightening', () => {
  expect(placed({ ranges: kept([0.1, 0.8]) })).toEqual(['0-0.7 one']);
  expect(placed({ ranges: kept([0.1, 0.8]) }, { idle: [{ from: 0.8, to: 4 }] })).toEqual(['0-0.7 one two']);
});

test('words follow a cut list that reorders and repeats', () => {
  expect(placed({ ranges: kept([3, 4], [0, 1], [3, 4]) })).toEqual([
    '0-1 seven eight',
    '1-2 one two',
    '2-3 seven eight',
  ]);
});

test('words follow speed, unless it is too fast to follow', () => {
  expect(placed({ ranges: kept([0, 1, 2], [1, 3, 8], [3, 4]) })).toEqual(['0-0.5 one two', '0.77-1.77 seven eight']);
});

test("a recording's words and a webcam's wait at a hold, and narration's go on", () => {
  const time = { ranges: kept([0, 2]), holds: [{ at: 1, duration: 2 }] };
  const waiting = ['0-1.4 one two', '3-4 three four'];
  expect(placed(time)).toEqual(waiting);
  expect(placed(time, { narrated: true, transcripts: [{ words, webcam: true }] })).toEqual(waiting);
  expect(placed(time, { narrated: true })).toEqual(['0-4 one two three four five six seven eight']);
});

test('clips share one track, whose cues take turns in a transition', () => {
  const written = { cues: [{ from: 1, to: 2, text: 'written' }], duration: 4 };
  const clips = [
    spoken({ transcripts: [{ words, language: 'en' }] }),
    spoken({ transcripts: [{ words: words.slice(0, 2), language: 'cy' }] }),
    written,
  ];
  const cues = placeCues(clips, timelineOf({}, { overlap: 1 }, {}));
  expect(cues.map(brief)).toEqual(['0-3 one two three four five six seven eight', '3-4.4 one two', '8-9 written']);
  expect(cues.map(({ language }) => language)).toEqual(['en', 'en', 'en']);
});

test("the editor's lines keep the words that are cut, apart from the rest", () => {
  const lines = transcriptLines(spoken(), 0, timelineOf({ ranges: kept([0, 1], [2, 4]) }));
  expect(lines.map(({ cue, heard }) => [brief(cue), heard])).toEqual([
    ['0-1 one two', true],
    ['1-2 three four', false],
    ['2-4 five six seven eight', true],
  ]);
});

test("a voice's cues take turns with those of the speech under it", () => {
  const time = { utterances: [{ at: 2, duration: 1.5 }] };
  expect(placed(time, { spoken: [[{ from: 0, to: 1.5, text: 'voice' }]] })).toEqual([
    '0-2 one two three four five six seven eight',
    '2-3.5 voice',
  ]);
});
