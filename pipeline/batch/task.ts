import { stat } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { badInput, type ErrorCode, explainWrite, ScreencastError, throwIfAborted } from '../../media/errors.js';
import { displayPath, withWorkspace } from '../../media/files/index.js';
import type { Preset } from '../../presets/index.js';
import { openClips, openFinished, ownCaptions, uneditedCues } from '../analysis/index.js';
import { performJob } from '../execute/index.js';
import type { PlannedStep } from '../model/api-types.js';
import type { Clip, ClipSpec, Cue, Edit, Source, SpeechSettings } from '../model/index.js';
import { browserType, cuesFromZero, fileClip } from '../model/index.js';
import { autoCaptions } from '../project/captions/auto.js';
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
  /** Set where they are `auto`. `kept` are the files beside the source, which are used instead of its speech. */
  captions?: SpeechSettings & { kept: Sidecar[]; encoding?: string };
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

const speechOf = ({ captions }: BatchTask): SpeechSettings => ({
  model: captions?.model,
  language: captions?.language,
  terms: captions?.terms,
});

async function taskClip({ source, audioTracks, captions }: BatchTask, { note }: Session): Promise<ClipSpec> {
  const edits: Edit[] = audioTracks ? [{ kind: 'audioTracks', tracks: audioTracks }] : [];
  if (captions) {
    const auto = await autoCaptions({ encoding: captions.encoding, note }, captions.kept);
    edits.push({ kind: 'captions', ...auto, unlessOwn: captions.kept.length === 0 });
  }
  return { ...fileClip(source, edits), fromOptions: true };
}

async function pageCues(task: BatchTask, video: Source, session: Session): Promise<Cue[]> {
  // A stream has no track to read them back from, and an MP4's has lost its emphasis.
  if (task.captions && (task.captions.kept.length > 0 || !video.facts.textStreams?.length)) {
    const [clip] = await openClips([await taskClip(task, session)], session);
    return uneditedCues(clip as Clip, speechOf(task), session);
  }
  const beside = await readSidecars(task.page?.captions ?? [], { encoding: task.page?.encoding, note: session.note });
  return beside.length > 0
    ? cuesFromZero(beside, { ...video, name: displayPath(task.source) }, session.note)
    : ownCaptions(video, session);
}

async function writePage(
  task: BatchTask,
  page: NonNullable<BatchTask['page']>,
  session: Session,
): Promise<TaskOutcome['made'][number]> {
  const { source, force } = task;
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
  const cues = (await pageCues(task, pageVideo, session)).filter(({ from }) => from < duration);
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
      const { maxSize, loudness, force, page } = task;
      const job = {
        clips: [await taskClip(task, session)],
        speech: speechOf(task),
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
