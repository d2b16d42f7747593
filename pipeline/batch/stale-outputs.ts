import type { Stats } from 'node:fs';
import path from 'node:path';
import { streamParts } from '../../media/containers/hls.js';
import { isIntact, portablePath, statIfThere } from '../../media/files/index.js';
import { hashData } from '../../media/hash.js';
import type { Preset } from '../../presets/index.js';
import type { SpeechSettings } from '../model/index.js';
import type { Sidecar } from '../project/captions/sidecars.js';
import { urlOf } from '../publish/urls.js';
import type { Journal } from './journal.js';
import { pageSuffix, suffixesOf } from './names.js';
import { type BatchTask, pageFile, type TaskOutcome } from './task.js';
import type { BatchItem } from './types.js';

export interface BatchSettings {
  output: string;
  presets: Preset[];
  maxSize?: number;
  loudness?: number;
  audioTracks?: number[];
  encoding?: string;
  /** Set where captions are `auto`. */
  speech?: SpeechSettings;
  force?: boolean;
  publish?: boolean;
  baseUrl?: string;
}

/** A source, with what its outputs should be and what is missing from that. */
export interface Entry {
  source: string;
  bytes: number;
  /** Each output and the page, with the fingerprint that it must have been made from. */
  wanted: { file: string; preset?: string; fingerprint: string }[];
  task?: BatchTask;
}

/** A source's size and date. Unlike its inode and change time, they survive moving the archive. */
export const stateOf = (found: Stats | undefined): string => `${found?.size}:${Math.floor(found?.mtimeMs ?? 0)}`;

/** Finds what is new, changed or missing for one source, without opening it. */
export async function findStaleOutputs(
  source: string,
  stem: string,
  settings: BatchSettings,
  journal: Journal,
  captions: Sidecar[],
): Promise<Entry> {
  const { output, presets, maxSize, loudness, audioTracks, encoding, speech, force, publish, baseUrl } = settings;
  const found = await statIfThere(source);
  const suffixes = suffixesOf(presets);
  const captionStates = await Promise.all(
    captions.map(async ({ file }) => [path.basename(file), stateOf(await statIfThere(file))]),
  );
  // A recording whose captions are kept beside it does not depend on the model.
  const captioning = speech && [
    speech.language,
    captions.length > 0 ? [captionStates, encoding] : [path.basename(speech.model ?? ''), speech.terms],
  ];
  const outputs = presets.map((preset, index) => {
    const { container, video, audio } = preset;
    const sorted = [video, audio].map((part) => Object.entries(part).sort());
    return {
      file: stem + suffixes[index],
      preset,
      fingerprint: hashData([
        stateOf(found),
        container,
        sorted,
        maxSize,
        ...(loudness ? [loudness] : []),
        ...(audioTracks ? [audioTracks] : []),
        ...(captioning ? [{ captioning }] : []),
      ]),
    };
  });
  const isCurrent = async ({ file, fingerprint }: { file: string; fingerprint: string }): Promise<boolean> => {
    const known = journal.finished.get(file);
    if (known?.recipe !== fingerprint) return false;
    if (file.endsWith('.m3u8')) return (await streamParts(file)) !== undefined;
    const output = await statIfThere(file);
    if (output?.size !== known.bytes) return false;
    return (
      (known.modified ?? output.mtimeMs) === output.mtimeMs || file === pageFile(stem + pageSuffix) || isIntact(file)
    );
  };
  const current = await Promise.all(outputs.map(isCurrent));
  const stale = outputs.filter((_, index) => !current[index]).map(({ file, preset }) => ({ file, preset }));
  const folder = stem + pageSuffix;
  const pageUrl = baseUrl && urlOf(`${portablePath(output, folder)}/`, baseUrl);
  const page = {
    file: pageFile(folder),
    fingerprint: hashData([
      outputs.map(({ fingerprint }) => fingerprint),
      suffixes,
      pageUrl,
      ...captionStates,
      ...(encoding && captions.length > 0 ? [encoding] : []),
    ]),
  };
  const needsPage = publish && (stale.length > 0 || !(await isCurrent(page)));
  const task: BatchTask = { version: 1, source, outputs: stale, maxSize, loudness, audioTracks, force };
  if (speech) task.captions = { ...speech, kept: captions, encoding };
  if (needsPage)
    task.page = {
      folder,
      videos: outputs.map(({ file }) => file),
      sharedPlayer: output,
      baseUrl: pageUrl,
      ...(captions.length > 0 && !speech && { captions, encoding }),
    };
  return {
    source,
    bytes: found?.size ?? 0,
    wanted: [...outputs.map((each) => ({ ...each, preset: each.preset.name })), ...(publish ? [page] : [])],
    task: stale.length > 0 || needsPage ? task : undefined,
  };
}

/** An entry's rows in the result, once its outcome, if it needed any work, is in the journal. */
export function itemsOf({ source, wanted, task }: Entry, journal: Journal, outcome?: TaskOutcome): BatchItem[] {
  const { error, notes = [], made = [] } = outcome ?? {};
  const page = error ? undefined : wanted.find(({ preset }) => preset === undefined)?.file;
  const pageFailed = task?.outputs.length === made.length && error !== undefined;
  return wanted
    .filter(({ preset }) => preset !== undefined)
    .map(({ file, preset }): BatchItem => {
      const fresh = made.find((each) => each.file === file);
      const missing = !fresh && task?.outputs.some((each) => each.file === file);
      if (missing || pageFailed) return { source, status: 'failed', file, preset, error, notes };
      const { duration, width, height, bytes } = fresh ?? journal.finished.get(file) ?? {};
      return {
        source,
        status: fresh?.status ?? 'unchanged',
        file,
        preset,
        duration,
        width,
        height,
        bytes,
        page,
        ...(fresh?.steps && { steps: fresh.steps }),
        notes,
      };
    });
}
