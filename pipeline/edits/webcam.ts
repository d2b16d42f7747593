import * as z from 'zod';
import { choice, either, flag, measure, optional, writtenPath } from '../../fields/index.js';
import { type ClipSpec, type Edit, formatTime, parseTime } from '../model/index.js';
import { sourceEnd } from './checks.js';
import { gain, timeField } from './fields.js';
import { clipKey, defineEdit, everyFrame, findEdits } from './kind.js';

const corners = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;

declare module '../model/edit.js' {
  interface Edits {
    webcam: {
      file: string;
      /** The recording's time at which the webcam's file starts. It may be negative. */
      offset: number;
      corner: (typeof corners)[number];
      shape: 'round' | 'square';
      /** Its side, as a share of the picture's shorter side. */
      size: number;
      mirror: boolean;
      /** dB. */
      volume: number;
      mute: boolean;
    };
  }
}

const signedTime = timeField('Write a time such as 0.4 or 1:30, with a minus if the webcam started first.', (text) => {
  const seconds = parseTime(text.replace(/^[-−+]/, ''));
  return seconds && /^[-−]/.test(text) ? -seconds : seconds;
});

const settings = z.strictObject({
  file: writtenPath,
  offset: optional(signedTime),
  corner: optional(choice(corners)),
  shape: optional(choice(['round', 'square'], { circle: 'round' })),
  size: optional(
    measure({
      advice: "Give a share of the picture's shorter side from 0.05 to 0.9, such as 0.25 or 25%.",
      min: 0.05,
      max: 0.9,
      units: [[/^%$/, 0.01]],
    }),
  ),
  mirror: optional(flag),
  volume: optional(gain),
  mute: optional(flag),
});

const fileAlone = writtenPath.transform((file) => ({ file }));

export const webcam = defineEdit('webcam', {
  keys: {
    webcam: clipKey(
      either<z.output<typeof settings>>((input) => (typeof input === 'object' ? settings : fileAlone)),
      '--webcam <file>',
      'show this video in a corner, and mix its sound in',
      'refused',
    ),
  },
  onStills: true,
  async read({ webcam: written = { file: '' } }, files) {
    const { offset = 0, corner = 'bottom-right', shape = 'round', size = 0.25 } = written;
    const { mirror = false, volume = 0, mute = false } = written;
    return [{ file: await files.locate(written.file), offset, corner, shape, size, mirror, volume, mute }];
  },
  *check([{ offset }], { source, webcam: camera }) {
    const is = `is ${offset < 0 ? '-' : ''}${formatTime(Math.abs(offset))}`;
    const advice = "Give the recording's time at which the webcam starts.";
    if (offset >= source.facts.duration) yield [['webcam', 'offset'], `${is}, but ${sourceEnd(source)}. ${advice}`];
    else if (camera && -offset >= camera.facts.duration)
      yield [['webcam', 'offset'], `${is}, but ${sourceEnd(camera)}. ${advice}`];
  },
  time: null,
  // The planner lays it over the frames, since it is a second source.
  video: () => ({ stage: 'overlay', alters: everyFrame }),
  audio: null,
  protects: null,
  lane: null,
});

export const webcamOf = (spec: ClipSpec): Edit<'webcam'> | undefined => findEdits(spec, 'webcam')[0];
