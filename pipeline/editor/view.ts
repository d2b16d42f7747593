import path from 'node:path';
import type { Box } from '../../media/geometry.js';
import { hashData } from '../../media/hash.js';
import { perSecond, type Rate } from '../../media/probe/index.js';
import { valueAt } from '../../media/text/yaml-edit/data.js';
import type { WrittenChapters } from '../edits/index.js';
import {
  audioParts,
  boxZooms,
  captioned,
  clipCues,
  cropBox,
  findEdits,
  isTightened,
  markLists,
  mutedRanges,
  usedTracks,
} from '../edits/index.js';
import type { Clip, Range } from '../model/index.js';
import {
  formatBox,
  frameAt,
  framesShowing,
  isMostlyKept,
  keptShares,
  lengthInFrames,
  sourceLabel,
  tickTolerance,
  timelineOf,
  transcriptLines,
} from '../model/index.js';
import { chooseFormat, derivedOutputs, likeSources } from '../plan/index.js';
import type { Project } from '../project/load.js';
import { listedChapters, stepChapters } from './changes/chapters.js';
import { asList } from './changes/lists.js';
import { listMarks } from './changes/marks.js';
import { findingsView } from './findings-view.js';
import type { ClipView, Mark, MarkList, ProjectView, SettingKey } from './protocol.js';
import type { Scans } from './scans.js';

const textKeys: SettingKey[] = ['from', 'to', 'duration', 'card', 'subtitle', 'captions'];

/** The grid that the build cuts on. Of several outputs, the one with the finest is taken. */
function gridRate({ job }: Project, clips: readonly Clip[]): Rate {
  const rates = derivedOutputs(job, undefined).map(
    ({ preset }) =>
      chooseFormat((preset.video.codec === 'copy' ? likeSources(clips, preset) : preset).video, clips).rate,
  );
  return rates.reduce((finest, rate) => (perSecond(rate) > perSecond(finest) ? rate : finest));
}

/** Equal for clips that look and sound alike before any edit. */
export const mediaId = ({ source, narration, spec }: Clip, rate: Rate): string =>
  hashData([source.identity, narration?.identity, audioParts(spec, 'tracks')[0], rate]);

function clipView(project: Project, clip: Clip, index: number, rate: Rate): Omit<ClipView, 'cues'> {
  const { spec, source } = clip;
  const { video } = source.facts;
  const length = lengthInFrames(source.facts, rate);
  const framesOf = ({ from, to }: Range): Range => ({
    from: Math.min(length, frameAt(from, rate)),
    to: Math.min(length, frameAt(to, rate)),
  });
  const toMark = (list: MarkList, item: Range & Partial<Box> & { speed?: number }, place: number): Mark[] => {
    const { x = 0, y = 0, width, height = 0, speed } = item;
    // A search has no box of its own, and shows among the findings.
    if (list === 'redact' && !width) return [];
    const showing = list === 'redact' ? framesShowing(item, video, rate) : undefined;
    const covers = showing && { from: showing.from, to: Math.min(length, showing.to) };
    return [{ list, index: place, ...framesOf(item), speed, covers, box: width ? { x, y, width, height } : undefined }];
  };
  const crop = cropBox(spec);
  const entry = (project.data.clips[index] ?? {}) as WrittenChapters;
  const written = asList(valueAt(project.written, ['clips']))[index];
  const chapters = [
    ...(entry.chapter ? [{ index: -1, from: 0, title: entry.chapter }] : []),
    ...listedChapters(entry, spec).map((mark, place) => ({ index: place, ...mark })),
    ...stepChapters(spec),
  ];
  return {
    name: spec.source.kind === 'card' ? spec.source.title : path.basename(sourceLabel(spec)),
    kind: spec.source.kind,
    media: mediaId(clip, rate),
    ...{ width: video.width, height: video.height, length, lateness: tickTolerance(video, rate) },
    hasAudio: usedTracks(clip).length > 0,
    settings: {
      ...Object.fromEntries(textKeys.map((key) => [key, valueAt(written, [key]) ?? undefined])),
      crop: crop && formatBox(crop),
    },
    crop,
    marks: markLists.flatMap((list) => listMarks(spec, list).flatMap((mark, place) => toMark(list, mark, place))),
    mutes: mutedRanges(spec).map(framesOf),
    // JSON has no Infinity.
    zooms: boxZooms(spec).map((zoom) => ({ ...zoom, to: Math.min(zoom.to, 1e9) })),
    tighten: isTightened(spec),
    idle: findEdits(spec, 'tighten')[0]?.idle?.map(framesOf),
    chapters: chapters
      .map(({ from, ...chapter }) => ({ ...chapter, frame: frameAt(from, rate) }))
      .sort((a, b) => a.frame - b.frame),
  };
}

/** What the page draws. All of it comes from the code that plans a build. */
export function projectView(
  project: Project,
  clips: readonly Clip[],
  scans: Scans,
): NonNullable<ProjectView['project']> {
  const rate = gridRate(project, clips);
  const timeline = timelineOf(clips, rate);
  const shares = keptShares(clips.map(captioned), timeline);
  const languages = clips.map(({ spec }) => clipCues(spec)[0]?.language);
  const cuesOf = (own: Clip, index: number): ClipView['cues'] => {
    const words = transcriptLines(captioned(own), index, timeline);
    const cues = shares
      .filter(({ clip, cue }) => clip === index && cue.language === languages[index])
      .map(({ cue, share }) => ({ cue, heard: isMostlyKept(share) }));
    return (words.length > 0 ? words : cues).map(({ cue, heard }) => ({
      from: frameAt(cue.from, rate),
      to: frameAt(cue.to, rate),
      text: cue.text,
      cut: !heard,
    }));
  };
  return {
    title: project.job.title,
    timeline,
    clips: clips.map((clip, index) => {
      const scan = scans.resultFor(clip);
      return {
        ...clipView(project, clip, index, rate),
        cues: cuesOf(clip, index),
        scan: scan && findingsView(clip, scan, rate),
      };
    }),
  };
}
