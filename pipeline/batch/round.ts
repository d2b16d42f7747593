import { statSync } from 'node:fs';
import path from 'node:path';
import pLimit from 'p-limit';
import { displayPath } from '../../media/files/index.js';
import { findKept } from '../project/captions/auto.js';
import { captionNames, findSidecars, type Sidecar } from '../project/captions/sidecars.js';
import type { Found } from './discover.js';
import type { Journal } from './journal.js';
import { type Dispatch, type Pending, runLocally } from './local.js';
import { chooseStems, suffixesOf } from './names.js';
import { type BatchSettings, findStaleOutputs, itemsOf } from './stale-outputs.js';
import type { TaskOutcome } from './task.js';
import type { BatchItem } from './types.js';

export interface Round extends BatchSettings, Omit<Dispatch, 'onOutcome'> {
  jobs?: number;
  queue?: string;
  dryRun?: boolean;
  onItems(items: BatchItem[]): void;
}

/** Names the outputs of all that was found, then brings those of `sources` up to date. */
export async function runRound(
  found: Found,
  sources: readonly string[],
  journal: Journal,
  round: Round,
): Promise<void> {
  const { output, queue, dryRun, onItems, onNote } = round;
  const suffixes = suffixesOf(round.presets);
  // A name from an earlier run is given up if a recording has since been put there.
  const recordings = new Set(found.videos);
  const usable = [...journal.claims.values()].filter(
    ({ stem }) => !suffixes.some((suffix) => recordings.has(stem + suffix)),
  );
  const claimed = new Map(usable.map(({ source, stem }) => [source, stem]));
  const stems = chooseStems(found.videos, { base: found.base, output, suffixes, claimed });
  const claims = sources.map((source) => ({ source, stem: stems.get(source) ?? '', suffixes }));
  for (const { source, stem } of claims) {
    if (!claimed.has(source) && path.basename(stem) !== path.parse(source).name)
      onNote?.(
        `${displayPath(source)} would share its output's name with another file, so it becomes ${displayPath(stem + suffixes[0])}.`,
      );
  }

  if (!dryRun) await journal.claim(claims);
  const captionsByFolder = new Map<string, string[]>();
  for (const folder of new Set(round.publish || round.speech ? sources.map((source) => path.dirname(source)) : []))
    captionsByFolder.set(folder, await captionNames(folder));
  const sidecars = async (source: string): Promise<Sidecar[]> =>
    (round.speech ? findKept : findSidecars)(source, captionsByFolder.get(path.dirname(source)) ?? []);
  // An archive may have more sidecars than a process may have open files.
  const reading = pLimit(16);
  const pending: Pending[] = [];
  for (const entry of await Promise.all(
    claims.map(async ({ source, stem }) =>
      findStaleOutputs(source, stem, round, journal, await reading(sidecars, source)),
    ),
  )) {
    if (entry.task) pending.push({ ...entry, task: entry.task });
    else onItems(itemsOf(entry, journal));
  }
  if (pending.length === 0) return;
  const onOutcome = (entry: Pending, outcome: TaskOutcome): void => {
    const done = outcome.made.flatMap(({ file, bytes, duration, width, height }) => {
      const fingerprint = entry.wanted.find((each) => each.file === file)?.fingerprint;
      const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
      return fingerprint && bytes && !dryRun
        ? [{ file, recipe: fingerprint, modified, bytes, duration, width, height }]
        : [];
    });
    journal.add(done);
    onItems(itemsOf(entry, journal, outcome));
  };
  if (queue && !dryRun) await (await import('./queue/submit.js')).runOnQueue(pending, { ...round, onOutcome }, queue);
  else await runLocally(pending, { ...round, onOutcome }, round);
}
