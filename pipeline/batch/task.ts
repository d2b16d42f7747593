import { stat } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { badInput, type ErrorCode, explainWrite, ScreencastError, throwIfAborted } from '../../media/errors.js';
import { displayPath, withWorkspace } from '../../media/files/index.js';
import type { Preset } from '../../presets/index.js';
import { openFinished, ownCaptions } from '../analysis/index.js';
import { performJob } from '../execute/index.js';
import type { PlannedStep } from '../model/api-types.js';
import { browserType, cuesFromZero, fileClip } from '../model/index.js';
import { readSidecars, type Sidecar } from '../project/captions/sidecars.js';
import { writeFolder } from '../publish/folder.js';
import { siteContents } from '../publish/site.js';
import { outdatedNote, type Session } from '../runtime/index.js';

/** All that is left to do for one source. It is plain data with absolute paths, so another machine can do it. */
export interface BatchTask {
  version: 1;
  source: string;
  outputs: { file: string; preset: Preset }[];
  maxSize?: number;
  loudness?: number;
  audioTracks?: number[];
  force?: boolean;
  page?: {
    folder: string;
    videos: string[];
    sharedPlayer: string;
    baseUrl?: string;
    captions?: Sidecar[];
    encoding?: string;
  };
}

const measured = { duration: z.number(), width: z.number(), height: z.number(), bytes: z.number().optional() };

/** How a task ended. A page that fails leaves the videos done. */
export const outcomeSchema = z.object({
  made: z.array(
    z.object({
      file: z.string(),
      status: z.enum(['written', 'unchanged', 'planned']),
      ...measured,
      steps: z.custom<PlannedStep[]>().optional(),
    }),
  ),
  notes: z.array(z.string()),
  error: z.object({ code: z.custom<ErrorCode>((code) => typeof code === 'string'), message: z.string() }).optional(),
});

export type TaskOutcome = z.output<typeof outcomeSchema>;

export const pageFile = (folder: string): string => path.join(folder, 'index.html');

async function writePage(
  { source, force }: BatchTask,
  page: NonNullable<BatchTask['page']>,
  session: Session,
): Promise<TaskOutcome['made'][number]> {
  const opened = await Promise.all(page.videos.map((file) => openFinished(file, session)));
  const videos = opened.map(({ facts }, index) => ({
    file: page.videos[index] ?? '',
    type: browserType(facts),
    video: facts.video,
    audio: facts.audio[0],
  }));
  const pageVideo = opened[videos.findIndex(({ type }) => type)];
  if (!pageVideo)
    throw badInput(`Browsers can play no output of ${displayPath(source)}, so it has no page. Add --preset web-mp4.`);
  const { chapters: starts = [], duration } = pageVideo.facts;
  const chapters = starts.map((start, index) => ({ ...start, to: starts[index + 1]?.from ?? duration }));
  const beside = await readSidecars(page.captions ?? [], { encoding: page.encoding, note: session.note });
  const cues = (
    beside.length > 0
      ? cuesFromZero(beside, { ...pageVideo, name: displayPath(source) }, session.note)
      : await ownCaptions(pageVideo, session)
  ).filter(({ from }) => from < duration);
  const site = { ...page, title: path.parse(source).name, videos, recordings: [source], cues, chapters };
  const { contents, video } = await siteContents(site, session);
  await writeFolder(page.folder, contents, { inputs: [source], force, note: session.note, video });
  const file = pageFile(page.folder);
  return {
    file,
    status: 'written',
    duration: pageVideo.facts.duration,
    width: video.width,
    height: video.height,
    bytes: (await stat(file)).size,
  };
}

/**
 * Does a task beside others that share the session's slots. Only an interruption is thrown. The cache is left out:
 * an archive is converted once, and would only push a project's chunks out.
 */
export async function runTask(task: BatchTask, shared: Session, dryRun = false): Promise<TaskOutcome> {
  const outcome: TaskOutcome = { made: [], notes: [] };
  const note = (text: string): void => {
    if (text === outdatedNote) shared.note(text);
    else if (!outcome.notes.includes(text)) outcome.notes.push(text);
  };
  try {
    await withWorkspace(async (workspace) => {
      const session = { ...shared, workspace, cache: false, note };
      const { source, maxSize, loudness, audioTracks, force, page } = task;
      const job = {
        clips: [
          { ...fileClip(source, audioTracks && [{ kind: 'audioTracks', tracks: audioTracks }]), fromOptions: true },
        ],
        outputs: task.outputs.map((output) => ({ ...output, maxSize })),
        audio: { loudness },
        inputs: [],
      };
      if (job.outputs.length > 0)
        outcome.made = outcomeSchema.shape.made.parse((await performJob(job, session, { force, dryRun })).outputs);
      if (page && !dryRun) outcome.made.push(await writePage(task, page, session));
    });
  } catch (cause) {
    throwIfAborted(shared.signal);
    outcome.error = failureOf(explainWrite(`the outputs of ${displayPath(task.source)}`, cause));
  }
  return outcome;
}

export function failureOf(error: unknown): NonNullable<TaskOutcome['error']> {
  if (error instanceof ScreencastError) return { code: error.code, message: error.message };
  return {
    code: 'ffmpeg-failed',
    message: `Unexpected error: ${error instanceof Error ? error.message : String(error)}`,
  };
}
