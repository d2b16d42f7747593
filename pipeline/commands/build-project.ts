import path from 'node:path';
import { badInput } from '../../media/errors.js';
import { captioned, chapterStarts } from '../edits/index.js';
import { completeJob, type PreparedJob, prepareJob } from '../execute/index.js';
import type { Result, WriteOptions } from '../model/api-types.js';
import { placeChapters, placeCues, secondsAt, sourceFiles, type Timeline } from '../model/index.js';
import type { OutputPlan } from '../plan/index.js';
import type { Project } from '../project/load.js';
import { placeCommands } from '../publish/commands.js';
import { guardFolder, readManifest, writeFolder } from '../publish/folder.js';
import { checkPoster, pageNames, siteContents, type TextTracks, textTrackFiles, typeOf } from '../publish/site.js';
import { noteStaleVideos } from '../publish/stale.js';
import type { Session } from '../runtime/index.js';

/** The timeline of the video that the page plays, or of the one that it is made from. */
function pageTimeline({ job }: PreparedJob, plans: readonly OutputPlan[]): Timeline {
  const sourceOf = (plan: OutputPlan): OutputPlan => {
    const parent = plans.find(({ file }) => file === job.outputs[plans.indexOf(plan)]?.source);
    return parent ? sourceOf(parent) : plan;
  };
  return sourceOf(plans.find(typeOf) ?? (plans[0] as OutputPlan)).timeline;
}

function placeTextTracks(prepared: PreparedJob, plans: readonly OutputPlan[]): TextTracks {
  const [{ clips }, timeline] = [prepared, pageTimeline(prepared, plans)];
  const starts = clips.map(({ spec }) => chapterStarts(spec));
  return { cues: placeCues(clips.map(captioned), timeline), chapters: placeChapters(starts, timeline) };
}

/** Whether the folder holds a page that is not about one of these outputs, such as another project's or a batch's index. */
async function hasOtherPage(folder: string, outputs: readonly string[]): Promise<boolean> {
  const { video, files } = await readManifest(folder);
  return 'index.html' in files && !video?.sources.some(({ file }) => outputs.includes(path.join(folder, file)));
}

export async function buildProject(
  project: Project,
  session: Session,
  options: WriteOptions,
): Promise<Result & { page?: string }> {
  const { job, outputFolder: folder, publish } = project;
  const prepared = await prepareJob(job, session, options);
  const guard = {
    inputs: [...job.inputs, ...sourceFiles(job.clips), ...job.outputs.map(({ file }) => file)],
    force: options.force,
    note: session.note,
  };
  if (publish) {
    const playable = prepared.plans.find(typeOf);
    if (!playable)
      throw badInput(
        'The project publishes a page, but browsers can play none of its outputs. Add one with the preset web-mp4 or classic-mp4.',
      );
    checkPoster(publish.poster, secondsAt(playable.timeline.frames, playable.timeline.rate));
  }
  await guardFolder(
    folder,
    [...textTrackFiles(placeTextTracks(prepared, prepared.plans)).keys(), ...(publish ? pageNames : [])],
    guard,
  );
  const { result, plans } = await completeJob(prepared, session, options);
  await noteStaleVideos(folder, guard.inputs, session.note);
  const page = publish && path.join(folder, 'index.html');
  if (options.dryRun) return { ...result, page };

  const words = placeTextTracks(prepared, plans);
  if (publish) {
    // An output that others are made from is a step on the way, not something to offer.
    const offered = plans.filter((plan) => typeOf(plan) || !job.outputs.some(({ source }) => source === plan.file));
    const videos = offered.map((plan) => ({ file: plan.file, type: typeOf(plan), ...plan.expect }));
    const recordings = sourceFiles(job.clips);
    const commands =
      publish.commands === false
        ? []
        : await placeCommands(prepared.clips, pageTimeline(prepared, plans), session.signal);
    const { contents, video } = await siteContents(
      { ...publish, ...words, commands, folder, title: job.title?.trim() || 'Screencast', videos, recordings },
      session,
    );
    await writeFolder(folder, contents, { ...guard, video });
  } else {
    const shared = await hasOtherPage(
      folder,
      job.outputs.map(({ file }) => file),
    );
    await writeFolder(folder, textTrackFiles(words), { ...guard, shared });
  }
  return { ...result, page };
}
