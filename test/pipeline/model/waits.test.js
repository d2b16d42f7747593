import { expect, test } from 'vitest';
import { pronouncer, sentencesOf } from '../../../pipeline/edits/say/sentences.js';
import { audioSpans, buildTimeline, placeChapters, sourceFrame } from '../../../pipeline/model/index.js';
import { count } from '../../helpers/make.js';

// At one frame a second, times are frames.
const rate = { num: 1, den: 1 };
const [start, end] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const clip = (utterances, more) => ({ length: 6, ranges: [{ from: 0, to: end, speed: 1 }], utterances, ...more });
const shown = ({ pieces }) =>
  pieces
    .filter((piece) => piece.clip === 0)
    .flatMap((piece) => count(piece.at, piece.at + piece.frames).map((frame) => sourceFrame(piece, frame)));
const said = (at, duration, more) => ({ at, duration, ...more });
const kept = (...ranges) => ({ ranges: ranges.map(([from, to, speed = 1]) => ({ from, to, speed })) });

test.each([
  ['words that fit', clip([said(1, 2), said(3, 3)]), '012345', [1, 3]],
  ['words past the end', clip([said(4, 4)]), '01234555', [4]],
  ['words that would overlap, in any order', clip([said(3, 1), said(1, 4)]), '01222345', [5, 1]],
  ['two at one time', clip([said(2, 2), said(2, 1)]), '01222345', [2, 4]],
  ['the start and the end', clip([said(start, 1), said(end, 2)], kept([2, 5])), '23444', [0, 3]],
  ['a cut', clip([said(0, 4), said(4, 1)], kept([0, 2], [4, 6])), '011145', [0, 4]],
  ['speed', clip([said(0, 3), said(4, 2)], kept([0, 6, 2])), '02345', [0, 3]],
  ['slow motion', clip([said(0, 3), said(1, 1)], kept([0, 2, 0.5])), '00011', [0, 3]],
  ["a clip's own hold", clip([said(2, 4), said(4, 1)], { holds: [{ at: 2, duration: 2 }] }), '01222345', [2, 6]],
  ['a frame that plays twice', clip([said(1, 1)], kept([3, 5], [0, 2], [0, 2])), '340101', [3]],
  ['a step', clip([said(1, 4, { until: 3 })]), '01222345', [1]],
  ['a step with a mark', clip([said(1, 5, { until: 5, rest: 3 })]), '0122345', [1]],
  ['a zoom under way', clip([said(0, 7, { until: 5 })], { moves: [{ from: 2, to: 6 }] }), '01112345', [0]],
])('the picture waits for the voice: %s', (_, only, frames, starts) => {
  const timeline = buildTimeline([only], rate);
  expect([shown(timeline).join(''), timeline.utterances]).toEqual([frames, [starts]]);
});

test('words end before a transition starts, and the next start with it', () => {
  const timeline = buildTimeline([clip([said(3, 3)]), clip([said(start, 1)], { overlap: 2 })], rate);
  expect([shown(timeline).join(''), timeline.utterances, timeline.frames]).toEqual(['01234555', [[3], [6]], 12]);
});

test('a chapter at the time of some words starts with them, after the wait', () => {
  const timeline = buildTimeline([clip([said(0, 5), said(2.6, 1)])], rate);
  expect([timeline.utterances[0][1], placeChapters([[{ from: 2.6, title: 'Next' }]], timeline)[0].from]).toEqual([
    5, 5,
  ]);
});

test("narration pauses for the voice, though it plays on through the clip's own hold", () => {
  const { pieces } = buildTimeline([clip([said(0, 4), said(2, 1)], { holds: [{ at: 4, duration: 1 }] })], rate);
  expect(audioSpans(pieces, true).map(({ from, to, at }) => [from, to, at])).toEqual([
    [0, 2, 0],
    [2, 2, 2],
    [2, 7, 4],
  ]);
});

test('a text is divided into sentences, but not at an abbreviation or inside a name', () => {
  const split = (text) => sentencesOf(text, String).map(({ written }) => written);
  expect(split('Ask Dr. Lee, e.g. today. npm runs "Node.js 3.5." Why? 打开。保存！ :)')).toEqual([
    'Ask Dr. Lee, e.g. today.',
    'npm runs "Node.js 3.5."',
    'Why?',
    '打开。',
    '保存！ :)',
  ]);
  const endless = 'and so on, '.repeat(100).trim();
  expect(split(endless).map(({ length }) => length)).toEqual([395, 395, 307]);
});

test('pronounce replaces whole words once, the longest first, and minds case only where it has a capital', () => {
  const table = { kubectl: 'cube control', US: 'U S', C: 'sea', 'C++': 'C plus plus', '.ts': 'dot T S', $: '$& cash' };
  expect(pronouncer(table)('Kubectl’s for us in the US, kubectlx C++ a.ts $')).toBe(
    "cube control's for us in the U S, kubectlx C plus plus a dot T S $& cash",
  );
});
