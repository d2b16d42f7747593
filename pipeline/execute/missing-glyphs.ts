import { glyphNotes } from '../../media/text/glyph-note.js';
import { byLanguage, type Job, sourceLabel } from '../model/index.js';
import type { OutputPlan } from '../plan/index.js';

/** Notes for the cards and burnt captions that this machine's fonts cannot draw. A label's text is checked when it is set. */
export async function missingGlyphNotes({ clips, outputs }: Job, plans: readonly OutputPlan[]): Promise<string[]> {
  const burnt = plans
    .filter((_, index) => outputs[index]?.burnCaptions)
    .flatMap(({ cues }) => byLanguage(cues)[0] ?? []);
  const texts = [
    ...clips.flatMap((spec) =>
      spec.source.kind === 'card'
        ? { subject: sourceLabel(spec).replace(/^t/, 'T'), text: spec.source.title + (spec.source.subtitle ?? '') }
        : [],
    ),
    ...(burnt.length > 0
      ? [{ subject: 'The text of the captions', text: burnt.map(({ text }) => text).join('') }]
      : []),
  ];
  if (texts.length === 0) return [];
  const { missingGlyphs } = await import('../../media/images/glyphs.js');
  const notes = await Promise.all(
    texts.map(async ({ subject, text }) => glyphNotes(subject, await missingGlyphs(text))),
  );
  return notes.flat();
}
