import type { Range } from '../model/index.js';
import { audioSeconds, pastTheEnd } from './checks.js';
import { ranges } from './fields.js';
import { clipKey, defineEdit, listed } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    mute: Range;
  }
}

export const mute = defineEdit('mute', {
  keys: { mute: clipKey(ranges, '--mute <time-time>', 'silence this range', 'adds') },
  onStills: true,
  read: (written) => listed('mute', written.mute),
  check(edits, clip) {
    const { source } = clip;
    return pastTheEnd(edits, {
      ...clip,
      source: { ...source, facts: { ...source.facts, duration: audioSeconds(clip) } },
    });
  },
  time: null,
  video: null,
  audio: (edits) => ({ mute: edits }),
  protects: null,
  lane: { list: 'mute', marks: (edits) => edits },
});
