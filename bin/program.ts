import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addBatch } from './commands/batch.js';
import { addBuild } from './commands/build.js';
import { addCache } from './commands/cache.js';
import { addCheck } from './commands/check.js';
import { addDoctor } from './commands/doctor.js';
import { addEdit } from './commands/edit.js';
import { addEmbed } from './commands/embed.js';
import { addFrame } from './commands/frame.js';
import { addInit } from './commands/init.js';
import { addPresets } from './commands/presets.js';
import { addPreview } from './commands/preview.js';
import { addProbe } from './commands/probe.js';
import { addPublish } from './commands/publish.js';
import { addRecord } from './commands/record.js';
import { addRun } from './commands/run.js';
import { addScan } from './commands/scan.js';
import { addSplice } from './commands/splice.js';
import { addTighten } from './commands/tighten.js';
import { addTranscode } from './commands/transcode.js';
import { addTranscribe } from './commands/transcribe.js';
import { addTrim } from './commands/trim.js';
import { addUpload } from './commands/upload.js';
import { addWorker } from './commands/worker.js';
import { examples } from './define.js';

const { version } = createRequire(import.meta.url)('screencast-pipeline/package.json') as { version: string };

export const program = new Command('screencast')
  .description('Takes raw screen recordings to a published screencast.')
  .version(version)
  .option('--json', 'print one JSON document, errors too')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => undefined })
  .exitOverride();

examples(program, [
  'screencast record -o take.mov',
  'screencast init intro.mov take.mov',
  'screencast build',
  'screencast trim take.mov --from 0:04 --cut 3:10-3:25 -o take.mp4',
  'screencast help trim',
]);
for (const add of [
  addRecord,
  addInit,
  addEdit,
  addBuild,
  addRun,
  addTrim,
  addSplice,
  addTranscode,
  addTighten,
  addTranscribe,
  addFrame,
  addScan,
  addBatch,
  addWorker,
  addEmbed,
  addPublish,
  addPreview,
  addUpload,
  addPresets,
  addCheck,
  addProbe,
  addDoctor,
  addCache,
]) {
  add(program);
}
