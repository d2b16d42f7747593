import { choice, writtenPath } from '../../fields/index.js';
import type { Box } from '../../media/geometry.js';
import type { Camera } from '../model/index.js';
import {
  cameraViews,
  findLastSorted,
  lengthInFrames,
  mouseModes,
  regionFault,
  sameBox,
  tickTolerance,
} from '../model/index.js';
import { sourceBox } from './checks.js';
import { box } from './fields.js';
import { clipKey, defineEdit, everyFrame, type PlacedClip } from './kind.js';

declare module '../model/edit.js' {
  interface Edits {
    camera: Camera;
  }
}

const paths = new WeakMap<Camera, Box[]>();

/** A camera moves only when its source has a new frame. */
function viewAt(edit: Camera, { source: { facts }, rate }: PlacedClip, time: number): Box {
  const { video } = facts;
  const views = paths.get(edit) ?? cameraViews(edit, video.fps, lengthInFrames(facts, video.rate));
  paths.set(edit, views);
  const shown = findLastSorted(video.times, (each) => each <= time + tickTolerance(video, rate));
  return (
    views[Math.min(views.length - 1, Math.round((video.times[Math.max(0, shown)] ?? 0) * video.fps))] ?? edit.region
  );
}

export const camera = defineEdit('camera', {
  keys: {
    mouse: clipKey(
      choice(mouseModes),
      '--mouse <mode>',
      'for a raw take, a camera that is fixed, or that can stretch or follow',
    ),
    region: clipKey(box, '--region <X,Y,WxH>', "the camera's box, if not the one that was recorded with"),
    pointerTrack: clipKey(writtenPath, '--pointer-track <file>', 'the pointer track, if it is not beside the take'),
  },
  onStills: false,
  *conflicts(written) {
    if (!written.mouse && written.region) yield [['mouse'], 'is missing. Choose fixed, stretch or follow.'];
    if (written.mouse && Reflect.get(written, 'crop'))
      yield [['crop'], 'cannot go with "mouse". Set "region" instead.'];
  },
  async read({ mouse: mode, region }, files) {
    const { desktop, pointer, ...track } = await files.pointerTrack();
    return mode ? [{ mode, desktop, pointer, region: region ?? track.region }] : [];
  },
  *check([edit], { source }) {
    const misplaced = regionFault(edit);
    if (!sameBox(sourceBox(source), { x: 0, y: 0, ...edit.desktop }))
      yield [
        ['mouse'],
        `has a pointer track for a screen of another size than ${source.name}. Use the take that "record --keep-raw" wrote.`,
      ];
    else if (misplaced) yield [['region'], misplaced];
  },
  time: null,
  video: ([edit]) => ({
    stage: 'frame',
    box: edit.region,
    alters: everyFrame,
    move: (placed, _, time) => viewAt(edit, placed, time),
  }),
  audio: null,
  protects: null,
  lane: null,
});
