import type { KeyPath } from '../../../fields/index.js';
import { allOrProblems, problemsError, ScreencastError } from '../../../media/errors.js';
import { readableFile, resolveFrom } from '../../../media/files/index.js';
import type { Action, Tour, TourStep } from '../../model/index.js';
import { findDependencies, type ScriptContext } from '../scripts.js';
import { lingerOf } from './marks.js';
import { findPage } from './page.js';
import { type TourKeys, usual } from './settings.js';
import type { WrittenStep } from './steps.js';

export interface TourContext extends ScriptContext {
  /** Where a key of the clip is written. */
  at(...path: KeyPath): TourStep['at'];
}

/** Gives a failure the place of the key that caused it. */
function placed<T>(work: Promise<T>, { file, line, place }: TourStep['at']): Promise<T> {
  return work.catch((error: unknown) => {
    if (!(error instanceof ScreencastError)) throw error;
    throw problemsError('invalid-input', [{ file, line, message: `${place}: ${error.message}` }]);
  });
}

async function withFiles(action: Action, at: TourStep['at'], { folder, onInput }: ScriptContext): Promise<Action> {
  const find = async (name: string): Promise<string> => {
    const file = await resolveFrom(folder, name);
    await onInput(file);
    await placed(readableFile(file), at);
    return file;
  };
  if (action.kind === 'script') return { ...action, file: await find(action.file) };
  return action.kind === 'upload' ? { ...action, files: await allOrProblems(action.files.map(find)) } : action;
}

/** Reads a project's browser clip, and finds the files that it names. It runs nothing, and watches for nothing yet. */
export async function readTour(
  address: string,
  written: TourKeys & { depends?: string[] },
  context: TourContext,
): Promise<Tour> {
  const { at, folder, onInput } = context;
  const readStep = async ({ action, timeout, dialog, marks }: WrittenStep, ...path: KeyPath): Promise<TourStep> => ({
    ...(await withFiles(action, at(...path), context)),
    at: at(...path),
    ...(timeout && { timeout }),
    ...(dialog && { dialog }),
    linger: lingerOf(marks),
  });
  const readSteps = (key: 'setup' | 'steps'): Promise<TourStep>[] =>
    (written[key] ?? []).map((step, index) => readStep(step, key, index));
  const { script: file, start, dark, locale, date } = written;
  const page = placed(findPage(address, folder, onInput), at('browser'));
  const depends = findDependencies(written.depends, { ...context, place: (...path) => at(...path).place });
  const setup = allOrProblems(readSteps('setup'));
  const steps = allOrProblems(
    file === undefined ? readSteps('steps') : [readStep({ action: { kind: 'script', file }, marks: {} }, 'script')],
  );
  await allOrProblems<unknown>([page, depends, setup, steps]);
  return {
    ...{ at: at('browser'), page: await page, start, folder, depends: await depends, dark, locale, date },
    size: written.size ?? usual.size,
    scale: written.scale ?? usual.scale,
    fps: written.fps ?? usual.fps,
    timeout: written.timeout ?? usual.timeout,
    setup: await setup,
    steps: await steps,
    watched: { css: [], texts: [], secrets: false },
  };
}
