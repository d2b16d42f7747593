import { defineConfig } from 'vitest/config';

const shared = {
  setupFiles: ['test/helpers/setup.js'],
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 15_000 } },
};

// All but the system tests run with --no-isolate, since loading the source for each file costs a third of the time.
// So a test that mocks a module belongs with the system tests.

/** These need only Node too, and bash for tapes, but would take `npm test` past three minutes. */
const slow = [
  'layers',
  'bin/{advice,screencast}',
  'media/browser/app',
  'media/ffmpeg/broken-tools',
  'media/terminal/{paint,shell}',
  'pipeline/analysis/scan/{anchors,follow,terminal*}',
  'pipeline/analysis/{auto-zoom,tighten}',
  'pipeline/batch/batch',
  'pipeline/capture/terminal/*',
  'pipeline/commands/run',
  'pipeline/editor/changes',
  'pipeline/edits/{callouts,hold,say,style,transition}',
  'pipeline/execute/{audio,cache,faults,music,plan,scale}',
  'pipeline/inputs-{asciicast,changes,combined}',
  'pipeline/model/{camera,timeline}',
  'pipeline/plan/{captions,decoder-limits,effects,efficiency,terminal}',
  'pipeline/publish/{formats,playable,stale}',
].map((name) => `test/${name}.test.js`);

/** System tests that run one at a time, because they record in real time or fill every core. The others mostly wait. */
const solo = ['test/system/{record,record-*,scan,stream-copies}.test.js'];

export default defineConfig({
  test: {
    // Without isolation, the run fails if the pool stops an idle worker before the others are done.
    minWorkers: 3,
    maxWorkers: 3,
    projects: [
      { test: { ...shared, name: 'core', include: ['test/**/*.test.js'], exclude: ['test/system/**', ...slow] } },
      { test: { ...shared, name: 'slow', include: slow } },
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.js'], exclude: solo } },
      { test: { ...shared, name: 'solo', include: solo, poolOptions: { forks: { singleFork: true } } } },
    ],
  },
});
