import type { KeyPath } from '../../fields/index.js';
import type { ClipSpec, Note, Range, Source, TakenStep } from '../model/index.js';
import type { Anchored } from './anchor.js';
import { placeName } from './kind.js';

// Edits that a browser's step carries. They get their times and places from its take.

export interface OnStep {
  /** Its place among the tour's `steps`. */
  step?: number;
  path?: KeyPath;
}

/** The take of an edit's step. Only a take that is out of date can lack it. */
export function takenStep(edit: OnStep, { browser }: Source, note: Note, spec: ClipSpec): TakenStep | undefined {
  const steps = spec.source.kind === 'browser' ? spec.source.steps : [];
  if (browser?.steps.length === steps.length) return browser.steps[edit.step ?? -1];
  note(`${placeName(spec, edit.path)} is left out, because the last take had other steps. A build takes it again.`);
  return undefined;
}

/** The edits, with each that a step carries at that step's element, for as long as it shows. */
export function atElements<T extends object>(
  edits: readonly (T & OnStep)[],
  source: Source,
  note: Note,
  spec: ClipSpec,
): T[] {
  return edits.flatMap((edit): (T | (T & Range & Anchored))[] => {
    if (edit.step === undefined) return [edit];
    const places = takenStep(edit, source, note, spec)?.places;
    const [first, last] = [places?.[0], places?.at(-1)];
    if (first && last) return [{ ...edit, from: first.from, to: Math.min(last.to, source.facts.duration), places }];
    if (places)
      note(
        `${placeName(spec, edit.path)} never shows, because its step had no element in view, or none with the focus. Put it on a step that names one.`,
      );
    return [];
  });
}
