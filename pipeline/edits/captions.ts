import { writtenPath } from '../../fields/index.js';
import type { Size } from '../../media/geometry.js';
import type { Rate } from '../../media/probe/facts.js';
import type { Captioned, Clip, ClipSpec, Cue, Overlay } from '../model/index.js';
import { byLanguage, cuesFromZero, frameAt, withoutOverlaps } from '../model/index.js';
import { audioSeconds } from './checks.js';
import { clipKey, defineEdit, findEdits } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    captions: { cues: Cue[] };
  }
}

export const captions = defineEdit('captions', {
  keys: {
    captions: clipKey(writtenPath, '--captions <file>', 'add SRT, WebVTT, SBV or ASS captions as a track', 'refused'),
  },
  onStills: true,
  read: async ({ captions: name = '' }, files) => [{ cues: await files.captions(name) }],
  complete: (edits, source, note) => edits.map((edit) => ({ ...edit, cues: cuesFromZero(edit.cues, source, note) })),
  check: null,
  time: null,
  video: null,
  audio: null,
  protects: ([{ cues }], { toSource }) => cues.map(toSource),
  lane: null,
});

export const clipCues = (spec: ClipSpec): Cue[] => findEdits(spec, 'captions').flatMap(({ cues }) => cues);

export const captioned = (clip: Clip): Captioned => ({
  cues: clipCues(clip.spec),
  duration: audioSeconds(clip),
  narrated: clip.narration !== undefined,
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
