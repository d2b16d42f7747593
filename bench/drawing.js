import { writeFileSync } from 'node:fs';
import { describe, figure, measure, megabytes, printTable, screencast } from './measure.js';

const kinds = [
  (box, number) => ({ label: `Step ${number}: look here`, box }),
  (box) => ({ outline: box }),
  (box) => ({ spotlight: box }),
  (box) => ({ blur: box }),
  (box) => ({ image: 'logo.svg', box }),
];

/** Callouts of each kind in turn, spread over the picture and the take. */
function spread(count, seconds, { width, height, duration }) {
  return Array.from({ length: count }, (_, index) => {
    const [x, y] = [(index * 317) % (width - 400), (index * 211) % (height - 160)];
    const from = (index * (duration - seconds)) / count;
    return kinds[index % kinds.length](
      `${x},${y},400x160@${from.toFixed(2)}-${(from + seconds).toFixed(2)}`,
      index + 1,
    );
  });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function drawing(source, { at, cold }) {
  const { video, duration } = await describe(source);
  const take = { ...video, duration };
  writeFileSync(
    at('logo.svg'),
    '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="2"><circle r="2" fill="teal"/></svg>',
  );
  const build = ({ callouts, style }, cache = cold(), flags = []) => {
    const project = { style, clips: [{ file: source, callouts }], outputs: [{ file: 'take.mp4' }] };
    writeFileSync(at('screencast.json'), JSON.stringify(project));
    return measure([[...screencast, 'build', at('screencast.json'), '--force', ...flags]], cache);
  };
  const ten = spread(10, 3, take);
  const cases = { Plain: {}, 'Ten callouts': { callouts: ten }, Style: { style: true } };
  const runs = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  // The cases take turns, so that a machine whose speed drifts slows them alike.
  for (let round = 0; round < 3; round += 1)
    for (const [name, project] of Object.entries(cases)) runs[name].push(await build(project));

  const cache = cold();
  await build({ callouts: ten }, cache);
  const changed = { callouts: ten.with(5, { ...ten[5], label: 'Other words' }) };
  const { outputs } = JSON.parse((await build(changed, cache, ['--dry-run', '--json'])).stdout);
  const chunks = outputs[0].steps.filter(({ kind }) => kind === 'encode-video');
  runs['One label changed'] = [await build(changed, cache)];
  runs['1,000 callouts'] = [await build({ callouts: spread(1000, 0.5, take) })];

  const typical = (name, key) => median(runs[name].map((run) => run[key]));
  const ratio = (name, key) => `${figure(typical(name, key) / typical('Plain', key), 2)}x`;
  printTable(
    'Drawing on a take',
    ['', 'Seconds', 'Cost', 'Peak MB', 'Memory'],
    Object.keys(runs).map((name) => [
      name,
      figure(typical(name, 'seconds')),
      ratio(name, 'seconds'),
      megabytes(typical(name, 'memory')),
      ratio(name, 'memory'),
    ]),
  );
  console.log(
    `\nThe changed label encodes ${chunks.filter(({ cached }) => !cached).length} of ${chunks.length} chunks.`,
  );
}
