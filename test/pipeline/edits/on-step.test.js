import { expect, test } from 'vitest';
import { hashData } from '../../../media/hash.js';
import { withPageText } from '../../../pipeline/analysis/scan/page-text.js';
import * as edits from '../../../pipeline/edits/index.js';
import { noEvents } from '../../../pipeline/model/index.js';
import { loadProject } from '../../../pipeline/project/load.js';
import { write } from '../../helpers/files.js';

const video = { width: 1280, height: 720 };
const whole = { x: 0, y: 0, ...video };
const track = { ...noEvents, recorded: ['clicks', 'keys'], desktop: video, region: whole, pointer: [] };
const button = (x, y, from, to) => ({ x, y, width: 80, height: 30, from, to });

/** A browser clip with these keys, opened on a made-up take whose steps last 3 s each. */
async function opened(keys, places = [], take = {}) {
  const file = write('marks.json', JSON.stringify({ clips: [{ browser: 'localhost:1', ...keys }] }));
  const [spec] = (await loadProject(file, {}, { tools: {} }, String)).job.clips;
  const steps = places.map((own, index) => ({ from: 1 + 3 * index, to: 4 + 3 * index, places: own }));
  const browser = { track, steps, followed: spec.source.watched.css, findings: [], ...take };
  const [source, notes] = [{ name: 'the page', facts: { duration: 30, video }, browser }, []];
  const clip = edits.withRanges({ spec: edits.completeEdits(spec, source, (note) => notes.push(note)), source });
  const viewAt = (time) =>
    edits
      .videoChanges(clip.spec)
      .find(({ stage }) => stage === 'view')
      .move(clip, whole, time);
  return { ...clip, notes, viewAt, problems: edits.clipProblems(clip).map(({ message }) => message) };
}

test('a step lingers for its marks, and a small rewording keeps its time', async () => {
  const labels = [
    'Save your work here',
    'Save the work here',
    'This button saves your work, and sends it to your whole team',
  ];
  const marks = [{ chapter: 'One' }, { outline: true }, { zoom: true }, ...labels.map((label) => ({ label }))];
  const { spec } = await opened({ steps: marks.map((mark) => ({ click: 'Save', ...mark })) });
  expect(spec.source.steps.map(({ linger }) => linger)).toEqual([undefined, 1.5, 2, 2.5, 2.5, 5.5]);
});

test('marks take their times and places from the take, and are not read from the screen', async () => {
  const places = [button(10, 10, 2, 3), button(10, 50, 3, 3.5)];
  const steps = [
    { click: 'A', label: 'Here', side: 'top', chapter: 'First' },
    { press: 'Tab', outline: true, chapter: 'Third' },
  ];
  const { spec, notes, problems } = await opened({ steps, chapters: [{ at: 2, title: 'Second' }] }, [places, []]);
  expect(edits.findEdits(spec, 'callouts')).toMatchObject([
    { draws: 'label', side: 'above', from: 2, to: 3.5, places },
  ]);
  expect(edits.anchoredEdits(spec)).toEqual([]);
  expect(edits.chapterStarts(spec).map(({ from, title }) => `${from} ${title}`)).toEqual([
    '0 First',
    '2 Second',
    '4 Third',
  ]);
  expect([notes, problems]).toEqual([[expect.stringContaining('steps[1].outline never shows')], []]);
});

test('a take with other steps leaves the marks out', async () => {
  const step = { click: 'A', label: 'Here', zoom: true, chapter: 'One' };
  const { spec, notes, problems } = await opened({ steps: [step, step] }, [[button(0, 0, 2, 3)]]);
  expect([spec.edits.flatMap(({ starts = [true] }) => starts), problems]).toEqual([[], []]);
  expect(notes[0]).toMatch('the last take had other steps');
});

test('the view glides between neighbouring zooms, and goes out for a step that has none', async () => {
  const zoomed = { click: 'A', zoom: true };
  const { viewAt, problems } = await opened({ steps: [zoomed, zoomed, { click: 'B' }, { ...zoomed, zoom: 4 }] }, [
    [button(10, 10, 1.7, 3.6)],
    [button(1100, 600, 4.9, 6.8)],
    [],
    [button(600, 345, 10.7, 12.5)],
  ]);
  expect(problems).toEqual([]);
  const between = Array.from({ length: 51 }, (_, tick) => viewAt(1.7 + tick / 10));
  expect(new Set(between.map(({ width }) => width))).toEqual(new Set([640]));
  expect([between[0], between.at(-1)]).toMatchObject([
    { x: 0, y: 0 },
    { x: 640, y: 360 },
  ]);
  expect(Math.max(...between.slice(1).map(({ x }, tick) => x - between[tick].x))).toBeLessThan(150);
  expect([0.9, 8, 11, 13.3].map(viewAt)).toEqual([whole, whole, { x: 480, y: 270, width: 320, height: 180 }, whole]);
});

test("a clip's own zoom may not overlap a step's, and an automatic one gives way", async () => {
  const keys = { steps: [{ click: 'A', zoom: true }], zoom: ['0,0,640x360@3-6', '0,0,640x360@8-9'] };
  const { problems } = await opened(keys, [[button(10, 10, 2, 4)]]);
  expect(problems).toEqual([expect.stringMatching(/zoom\[0\] is for 0:03-0:06, which overlaps steps\[0\].zoom/)]);
  const ranges = (...pairs) => pairs.map(([from, to]) => ({ from, to }));
  expect(edits.besideSteps(ranges([1, 4.5], [7.5, 11], [19, 26], [40, 41.5]), ranges([5, 9], [22, 25]))).toEqual(
    ranges([1, 5], [9, 11], [19, 22], [40, 41.5]),
  );
});

test("clicks, keys and automatic zooms have the take's events", async () => {
  const { spec, problems } = await opened({ clicks: true, keys: true, zoom: 'auto' });
  expect([spec.edits.filter((edit) => edit.track === track).length, problems]).toEqual([3, []]);
});

test('a selector covers its elements within its times, and must match something', async () => {
  const redact = [{ css: '.key', from: 3 }, { css: '.typo' }, { css: '.new' }, { text: 'Москва' }, 'secrets'];
  const findings = [{ css: '.key', places: [button(5, 5, 0, 2), button(9.5, 5, 2, 4)] }];
  const { spec, notes, problems } = await opened({ redact }, [], { findings, followed: ['.key', '.typo'] });
  expect(spec.source.watched).toEqual({ css: ['.key', '.new', '.typo'], texts: ['Москва'], secrets: true });
  expect(edits.redactedBoxes(spec)).toEqual([{ ...button(9, 5, 3, 4), width: 81 }]);
  expect(problems).toEqual([expect.stringContaining('redact[1].css is ".typo", which matched nothing')]);
  expect(notes).toEqual([expect.stringContaining('redact[2] covers nothing yet')]);
});

test("a scan lists each match once, whether the page's text, the picture or both show it", () => {
  const label = { kind: 'text', hint: 'Ad…', length: 8 };
  const read = (place, more) => ({ ...label, ...place, ...more, places: [{ ...place, margin: 2 }] });
  const places = [button(0, 0, 0, 2), button(500, 0, 0, 4), button(0, 40, 2, 4)];
  const findings = [
    { ...label, textHash: hashData('Ada King'), places },
    { ...label, textHash: hashData('no longer asked for'), places },
    { css: 'p', places },
    // A secret that is typed, and that two rules know in the end.
    { kind: 'secret', length: 9, places: [button(0, 600, 5, 6)] },
    ...['github-token', 'random-string'].map((kind) => ({ kind, length: 40, places: [button(0, 600, 6, 8)] })),
  ];
  const sightings = [
    read(button(502, 1, 0, 5), { text: 1 }),
    read(button(0, 300, 1, 2), { text: 1 }),
    read(button(0, 0, 1, 2)),
  ];
  const source = { browser: { findings }, facts: { video } };
  const joined = withPageText({ sightings, skipped: [] }, source, ['Aaron', 'Ada King']).sightings;
  expect(joined.map(({ x, y, height, from, to, text }) => [x, y, height, from, to, text])).toEqual([
    [0, 0, 70, 0, 4, 1],
    [500, 0, 31, 0, 5, 1],
    [0, 0, 30, 1, 2, undefined],
    [0, 300, 30, 1, 2, 1],
    [0, 600, 30, 5, 8, undefined],
  ]);
  expect(joined.at(-1).kind).toBe('github-token');
});
