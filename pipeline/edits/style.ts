import type { Background } from '../../media/images/artwork.js';
import type { ClipSpec } from '../model/index.js';
import { defineEdit, everyFrame, findEdits } from './kind.js';

/** What is round the recording. Sizes are in the output's pixels, and by default suit the picture. */
export interface Surround {
  background: Background;
  padding?: number;
  radius?: number;
  shadow: boolean;
  /** Names `padding` as its user wrote it. */
  paddingPlace: string;
}

declare module '../model/edit.js' {
  interface Edits {
    style: { accent?: string; surround?: Surround };
  }
}

export const usualAccent = '#f97316';

/** A project's `style`, which each of its clips carries. An output that is made from another has none, so it is not drawn twice. */
export const style = defineEdit('style', {
  keys: {},
  onStills: true,
  read: () => [],
  check: null,
  time: null,
  video: ([{ surround }]) => ({ stage: 'overlay', alters: surround ? everyFrame : () => [] }),
  audio: null,
  protects: null,
  lane: null,
});

export const accentOf = (spec: ClipSpec): string => findEdits(spec, 'style')[0]?.accent ?? usualAccent;

export const surroundOf = (spec: ClipSpec): Surround | undefined => findEdits(spec, 'style')[0]?.surround;
