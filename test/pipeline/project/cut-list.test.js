import { expect, test } from 'vitest';
import { trim } from '../../../pipeline/index.js';
import { readCutList } from '../../../pipeline/project/cut-lists/cut-list.js';
import { at, failure, screencast, write } from '../../helpers/files.js';
import { count, numbered } from '../../helpers/make.js';
import { edited, trimmed } from '../../helpers/project.js';
import { expectBeeps, numberedFrames, numbers } from '../../helpers/read.js';

const kept = async (name, text) => (await readCutList(write(name, text))).keep.map(({ from, to }) => [from, to]);

test.each([
  ['no header', '1.5,3,One\n65,70.25,Two'],
  [
    'a header, a title and empty rows',
    'Cuts for take 3,,\n,,\nSTART,End,name\n1.5,3,"One, and\nmore"\n\n65,70.25,\n,,\n',
  ],
  ['a title that starts with a year', '2026 installer tour\n1.5,3\n65,70.25'],
  ['columns in another order', 'Name,End,Start\n7,3,1.5\nTwo,70.25,65'],
  ['lengths', 'Start time,Duration\n1.5,1.5\n65,5.25'],
  ['semicolons and decimal commas', 'sep=;\nAnfang;Ende;Name\n1,5;3;Eins, zwei\n65;70,25;Drei'],
  ['quoted decimal commas', '"1,5","3",a\n65,"70,25",b'],
  ['tabs and clock times', 'Start\tEnd\tName\n00:00:01.500\t00:00:03.000\tOne\n1:05\t1:10,25\tTwo'],
  ['our own ranges', '1.5-3 One\n1:05 - 1:10,25'],
  ['ranges under a header', 'name,range\nOne,1.5-3\nTwo,65–70.25'],
  ["LosslessCut's markers", 'Start,End,Name\n0.5,,a\n1.5,3,Delete a user\n65,70.25,\n80,,b'],
  ['spaces', '1.5 3\n65   70.25'],
  ['exponents', '1.5E+00,3\n6.5E+01,7.025E+01'],
  ['times of day', '12:00:01.5 AM,12:00:03 AM,a\n12:01:05 AM,12:01:10.25 AM,b'],
  ['UTF-16', Buffer.from('\uFEFF1.5\t3\té\r\n65\t70.25\tb\r\n', 'utf16le')],
])('reads a table with %s', async (_, text) => {
  expect(await kept('list.csv', text)).toEqual([
    [1.5, 3],
    [65, 70.25],
  ]);
});

test.each([
  ['a.csv', 'start,end\n1,2,"two\nlines"\n\nabc,4,x\n6,5,y', [5, 6]],
  ['a.csv', 'x1,2,first\n3,4,second', [1]],
  ['a.csv', '1,2\nthe good part\n3,4', [2]],
  ['a.csv', '1,5,3,5,name', [1]],
  ['a.csv', '1.5,3\n"1,200","1,300"', [2]],
  ['a.csv', '1,,marker\n3,4,b', [1]],
  ['a.csv', '1,2,"open\n3,4,b', [1]],
  ['a.csv', 'Start frame,End frame\n30,60', [1]],
  ['a.csv', '1,2,intro\n3,4,cut: cough', [2]],
  ['a.csv', 'start,end,action\n1,2,keep\n3,4,maybe', [3]],
  ['a.csv', 'Things I should remove later\n1,2', [1]],
  ['a.csv', 'Cut in,Cut out\n1,2', [1]],
  ['a.csv', '1-2,3-4', [1]],
  ['a.csv', '1,2\n#N/A,4', [2]],
  ['a.edl', '1 2 0\n3 4 2\n5 6\n8 7 1', [2, 3, 4]],
  ['a.llc', "{version: 2, cutSegments: [\n{start: 1, end: 2, name: '}{', tags: {}},\n{start: 'x', end: 3}]}", [3]],
  ['a.llc', '{version: 2,\ncutSegments: [}', [2]],
  ['a.llc', '{version: 3, cutSegments: []}', [1]],
])('%s with %j is refused at lines %j', async (name, text, lines) => {
  expect((await failure(readCutList(write(name, text)))).problems.map(({ line }) => line)).toEqual(lines);
});

test("a segment without an end is a marker in version 2, and runs to the file's end in version 1", async () => {
  const segments = 'cutSegments: [{start: 4}, {end: 1}, {start: 2, end: 3, selected: false},]';
  expect(await kept('a.llc', `{version: 1, ${segments}}`)).toEqual([
    [4, Number.POSITIVE_INFINITY],
    [0, 1],
  ]);
  expect(await kept('a.llc', `{version: 2, ${segments}}`)).toEqual([[0, 1]]);
});

test('lists give the right frames and sound: in list order, removed and muted', async () => {
  const take = await numbered('take.mp4', { frames: 150, beeps: [0.5, 2.5, 4.5] });
  write('take.llc', '{version: 2, cutSegments: [{start: 4, end: 5}, {start: 0, end: 1}, {start: 0.2, end: 0.4}]}');
  await screencast(['trim', 'take.mp4', '--cut-list', 'take.llc', '-o', 'ordered.mp4']);
  expect(await numbers(at('ordered.mp4'), 30)).toEqual([...count(120, 150), ...count(0, 30), ...count(6, 12)]);
  await expectBeeps(at('ordered.mp4'), [0.5, 1.5]);
  const { file } = await edited(
    { file: 'take.mp4', cutList: write('take.edl', '1 2 0\n2.4\t3 1') },
    { preset: 'original' },
  );
  expect(await numbers(file, 30)).toEqual([...count(0, 30), ...count(60, 150)]);
  await expectBeeps(file, [0.5, 3.5]);
  const late = trim(take, { cutList: write('late.csv', '1,2\n01:30:00,01:40:00'), output: at('late.mp4') });
  expect((await failure(late)).message).toMatch(/late\.csv:2: .* ends at 0:05/);
});

test.each([
  ['remove_start;remove_end\n1;2', { cut: [[1, 2]] }],
  ['Skip from,Skip to,why\n1,2,cough', { cut: [[1, 2]] }],
  ['# Parts to cut out\n1-2', { cut: [[1, 2]] }],
  [
    'start,end,action\n0,1,Keep\n1,2,CUT\n2,3,mute',
    {
      keep: [
        [0, 1],
        [2, 3],
      ],
      cut: [[1, 2]],
      mute: [[2, 3]],
    },
  ],
  ['start,end,keep?\n0,1,yes\n1,2,no', { keep: [[0, 1]], cut: [[1, 2]] }],
  ['To remove,start,end\nx,1,2\n,3,4', { cut: [[1, 2]] }],
  [
    'cut 1-2\ncut 3-end',
    {
      cut: [
        [1, 2],
        [3, Number.POSITIVE_INFINITY],
      ],
    },
  ],
  [
    '1,2,remove\n3,4,delete',
    {
      cut: [
        [1, 2],
        [3, 4],
      ],
    },
  ],
])('%j is obeyed', async (text, wanted) => {
  const list = Object.entries(await readCutList(write('said.csv', text))).filter(([, ranges]) => ranges.length > 0);
  expect(
    Object.fromEntries(list.map(([action, ranges]) => [action, ranges.map(({ from, to }) => [from, to])])),
  ).toEqual(wanted);
});

test.each([
  [25, '00:00:01:05,00:00:02:00', [30, 50]],
  ['30000/1001', 'In;Out\n00:00:59;28;00:01:00;04', [1798, 1802]],
])('at %s fps, timecodes name their frames', async (fps, text, [from, to]) => {
  const take = await numbered(`timecode-${to}.mp4`, { frames: to + 5, fps, width: 48, height: 16 });
  const { file } = await trimmed(take, { cutList: write('timecodes.csv', text), preset: 'editor-mp4' });
  expect((await numberedFrames(file)).map(({ number }) => number)).toEqual(count(from, to));
  expect((await failure(trimmed(take, { cutList: write('fast.csv', '00:00:00:45,00:00:01:00') }))).message).toMatch(
    /more frames than/,
  );
});
