import path from 'node:path';
import { hashOf } from '../../media/files/hash.js';
import type { Box } from '../../media/geometry.js';
import type { Rate } from '../../media/probe/facts.js';
import { perSecond } from '../../media/probe/rate.js';
import { valueAt } from '../../media/text/yaml-edit/data.js';
import { mutesOf, tracksOf } from '../model/clip.js';
import { formatBox } from '../model/geometry/box.js';
import type { Clip } from '../model/job.js';
import { isMostlyKept, keptShares } from '../model/timeline/placement.js';
import { lengthInFrames, tickTolerance } from '../model/timeline/sampling.js';
import type { Range } from '../model/timeline/time.js';
import { buildTimeline, frameAt } from '../model/timeline/timeline.js';
import { childrenOf } from '../plan/targets.js';
import { chooseFormat } from '../plan/video/choose-format.js';
import { likeSources } from '../plan/video/copy-safety.js';
import { framesShowing } from '../plan/video/effects.js';
import type { Project } from '../project/load.js';
import { listedChapters } from './changes/chapters.js';
import { asList } from './changes/lists.js';
import { marksOf } from './changes/marks.js';
import { findingsView } from './findings-view.js';
import type { ClipView, Mark, MarkList, ProjectView, SettingKey } from './protocol.js';
import type { Scans } from './scans.js';

const markLists: MarkList[] = ['cut', 'mute', 'speed', 'redact', 'zoom', 'keep'];
const textKeys: SettingKey[] = ['from', 'to', 'duration', 'card', 'subtitle', 'captions'];

/** The grid that the build cuts on. Of several outputs, the one with the finest is taken. */
function gridRate({ job }: Project, clips: readonly Clip[]): Rate {
  const rates = childrenOf(job, undefined).map(
    ({ preset }) =>
      chooseFormat((preset.video.codec === 'copy' ? likeSources(clips, preset) : preset).video, clips).rate,
  );
  return rates.reduce((finest, rate) => (perSecond(rate) > perSecond(finest) ? rate : finest));
}

/** Equal for clips that look and sound alike before any edit. */
export const mediaId = ({ source, narration, spec }: Clip, rate: Rate): string =>
  hashOf([source.identity, narration?.identity, spec.audioTracks, rate]);

function clipView(project: Project, clip: Clip, index: number, rate: Rate): Omit<ClipView, 'cues'> {
  const { spec, source } = clip;
  const { video } = source.facts;
  const length = lengthInFrames(source.facts, rate);
  const framesOf = ({ from, to }: Range): Range => ({
    from: Math.min(length, frameAt(from, rate)),
    to: Math.min(length, frameAt(to, rate)),
  });
  const markOf = (
    list: MarkList,
    { from, to, speed, ease: _, ...box }: Range & Partial<Box> & { speed?: number; ease?: number },
    place: number,
  ): Mark => {
    const showing = list === 'redact' ? framesShowing({ from, to }, video, rate) : undefined;
    const covers = showing && { from: showing.from, to: Math.min(length, showing.to) };
    return { list, index: place, ...framesOf({ from, to }), speed, covers, box: box.width ? (box as Box) : undefined };
  };
  const entry = project.data.clips[index] ?? {};
  const written = asList(valueAt(project.written, ['clips']))[index];
  const chapters = [
    ...(entry.chapter ? [{ index: -1, from: 0, title: entry.chapter }] : []),
    ...listedChapters(entry, spec).map((mark, place) => ({ index: place, ...mark })),
  ];
  return {
    name: spec.still?.card?.title ?? path.basename(spec.file),
    kind: spec.still ? (spec.still.card ? 'card' : 'image') : 'file',
    media: mediaId(clip, rate),
    ...{ width: video.width, height: video.height, length, lateness: tickTolerance(video, rate) },
    hasAudio: tracksOf(clip).length > 0,
    settings: {
      ...Object.fromEntries(textKeys.map((key) => [key, valueAt(written, [key]) ?? undefined])),
      crop: spec.crop && formatBox(spec.crop),
    },
    crop: spec.crop,
    marks: markLists.flatMap((list) =>
      marksOf(spec, list).flatMap((mark, place) => ('index' in mark ? [] : markOf(list, mark, place))),
    ),
    mutes: mutesOf(spec).map(framesOf),
    // JSON has no Infinity.
    zooms: (spec.zoom ?? []).map((zoom) => ({ ...zoom, to: Math.min(zoom.to, 1e9) })),
    tighten: Boolean(spec.tighten),
    idle: clip.idle?.map(framesOf),
    chapters: chapters
      .map(({ from, ...chapter }) => ({ ...chapter, frame: frameAt(from, rate) }))
      .sort((a, b) => a.frame - b.frame),
  };
}

/** What the page draws. All of it comes from the code that plans a build. */
export function viewOf(project: Project, clips: readonly Clip[], scans: Scans): NonNullable<ProjectView['project']> {
  const rate = gridRate(project, clips);
  const timeline = buildTimeline(
    clips.map(({ ranges, source }) => ({ ranges, length: lengthInFrames(source.facts, rate) })),
    rate,
  );
  const shares = keptShares(clips, timeline);
  const cuesOf = (index: number): ClipView['cues'] =>
    shares
      .filter(({ clip, cue }) => clip === index && cue.language === clips[index]?.spec.cues?.[0]?.language)
      .map(({ cue, share }) => ({
        from: frameAt(cue.from, rate),
        to: frameAt(cue.to, rate),
        text: cue.text,
        cut: !isMostlyKept(share),
      }));
  return {
    title: project.job.title,
    timeline,
    clips: clips.map((clip, index) => {
      const scan = scans.resultFor(clip);
      return {
        ...clipView(project, clip, index, rate),
        cues: cuesOf(index),
        scan: scan && findingsView(clip, scan, rate),
      };
    }),
  };
}
