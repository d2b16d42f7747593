import { writtenPath } from '../../fields/index.js';
import type { Size } from '../../media/geometry.js';
import type { Rate } from '../../media/probe/facts.js';
import type { Captioned, Clip, ClipSpec, Cue, Overlay, Transcript } from '../model/index.js';
import { byLanguage, cuesFromZero, frameAt, mergeRanges, withoutOverlaps } from '../model/index.js';
import { audioSeconds } from './checks.js';
import { clipKey, defineEdit, findEdits } from './kind.js';
import { spokenCues } from './say/spoken.js';

declare module '../model/edit.js' {
  interface Edits {
    captions: Captions;
  }
}

export interface Captions {
  cues: Cue[];
  /** Set where they are `auto`, or a file of words. */
  transcripts?: Transcript[];
  /** They are `auto`, so any cues are from a file that is kept beside the recording. */
  auto?: boolean;
  /** The recording's own captions, if it has any, are used instead. */
  unlessOwn?: boolean;
}

export const captions = defineEdit('captions', {
  keys: {
    captions: clipKey(
      writtenPath,
      '--captions <file|auto>',
      'add a track of captions, from a file or from the speech',
      'refused',
    ),
  },
  onStills: true,
  read: async ({ captions: name = '' }, files) => [await files.captions(name)],
  complete: (edits, source, note) => edits.map((edit) => ({ ...edit, cues: cuesFromZero(edit.cues, source, note) })),
  check: null,
  time: null,
  video: null,
  audio: null,
  // Words are heard, so they need no protection, and tightening is the same before they are recognised.
  protects: ([{ cues }], { toSource }) => cues.map(toSource),
  lane: null,
});

export const clipCues = (spec: ClipSpec): Cue[] => findEdits(spec, 'captions').flatMap(({ cues }) => cues);

export const clipTranscripts = (spec: ClipSpec): Transcript[] =>
  findEdits(spec, 'captions').flatMap(({ transcripts = [] }) => transcripts);

/** Whether a clip's captions are from its speech, as we recognised it or as its user corrected that. */
export const hasMadeCaptions = (spec: ClipSpec): boolean =>
  findEdits(spec, 'captions').some(({ transcripts }) => transcripts);

export const captioned = (clip: Clip): Captioned => ({
  ...findEdits(clip.spec, 'captions')[0],
  cues: clipCues(clip.spec),
  mutes: mergeRanges(findEdits(clip.spec, 'mute')),
  idle: findEdits(clip.spec, 'tighten')[0]?.idle,
  duration: audioSeconds(clip),
  narrated: clip.narration !== undefined,
  spoken: spokenCues(clip.spec),
});

/** The main language's captions, to be burnt in, on the output's frames. */
export function captionOverlays(cues: readonly Cue[], { width, height, rate }: Size & { rate: Rate }): Overlay[] {
  return withoutOverlaps(byLanguage(cues)[0] ?? []).map(({ from, to, text }) => ({
    layer: 'caption',
    standing: true,
    poses: [
      {
        from: frameAt(from, rate),
        to: frameAt(to, rate),
        artwork: { kind: 'caption', text, frame: { width, height } },
        x: width / 2,
        y: height - Math.round(0.05 * height),
      },
    ],
  }));
}
