import { perSecond } from '../../media/probe/index.js';
import { findAutoZoom, findEdits } from '../edits/index.js';
import type { OutputResult, PlannedStep, Result } from '../model/api-types.js';
import { type Clip, formatRange, type Job, secondsAt, sourceLabel } from '../model/index.js';
import { bytesOf } from './output-file.js';
import type { FinishedOutput } from './step-runner.js';

/** An output as the library reports it. `steps` are given for a dry run. */
export async function outputResult(
  job: Job,
  { plan, status }: FinishedOutput,
  steps?: PlannedStep[],
): Promise<OutputResult> {
  const { file, preset, timeline } = plan;
  const { width, height, rate, frames } = plan.expect.video;
  const seconds = (frame: number): number => Number(secondsAt(frame, rate).toFixed(6));
  const parent = job.outputs.find((output) => output.file === file)?.source;
  const labels = job.clips.map(sourceLabel);
  const segments = timeline.pieces.map((piece) => ({
    source: parent ?? labels[piece.clip] ?? '',
    from: seconds(piece.from),
    to: seconds(piece.to),
    at: seconds(piece.at),
    duration: seconds(piece.frames),
    ...(piece.held && { held: true as const }),
  }));
  return {
    ...{ file, preset, status, duration: seconds(frames), width, height, fps: Number(perSecond(rate).toFixed(3)) },
    ...(status !== 'planned' && { bytes: await bytesOf(plan) }),
    segments,
    ...(steps && { steps, commands: steps.flatMap(({ commands }) => commands) }),
  };
}

export function tightenedRanges(clips: readonly Clip[]): Pick<Result, 'tightened'> {
  const tightened = clips.flatMap(({ spec }) =>
    findEdits(spec, 'tighten').map(({ idle = [], speed }) => ({
      source: sourceLabel(spec),
      ranges: idle.map(formatRange),
      speed,
    })),
  );
  return tightened.length > 0 ? { tightened } : {};
}

export function chosenZooms(clips: readonly Clip[]): Pick<Result, 'zoomed'> {
  const zoomed = clips.flatMap(({ spec }) => {
    const zoom = findAutoZoom(spec)?.found?.map(({ x, y, width, height, from, to, ease = 0 }) => ({
      ...{ x, y, width, height, from },
      to: Number.isFinite(to) ? to : ('end' as const),
      ease,
    }));
    return zoom ? [{ source: sourceLabel(spec), zoom }] : [];
  });
  return zoomed.length > 0 ? { zoomed } : {};
}
