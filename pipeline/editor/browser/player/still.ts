import { computed, effect, signal, untracked } from '@preact/signals';
import { clamp } from '../../../model/geometry/box.js';
import { say } from '../state/server.js';
import { clip, connected, frame, isStillKind, playing, project } from '../state/store.js';
import { cueVideo, videoUrl } from './playback.js';

// While paused, the picture is a frame from the server, which made it as the build would.

/** Holds the frame's image. Browsers shrink an image more smoothly than a canvas. */
export const still = Object.assign(document.createElement('div'), { className: 'still' });

const urlFor = (position: number): string => {
  const { media, kind, length } = clip.value;
  return `frame/${media}/${isStillKind(kind) ? 0 : clamp(position, 0, length - 1)}`;
};

const wanted = computed(() => (project.value && !(playing.value && videoUrl.value) ? urlFor(frame.value) : undefined));
const drawn = signal('');
/** The frame is taking long, so something else must say that the one on screen is not it. */
const overdue = signal(false);

/** `exact`: the frame at the playhead. `video`: the browser's own picture. `stale`: an earlier frame. */
export const pictureState = computed(() => {
  if (wanted.value === drawn.value) return 'exact';
  if (videoUrl.value && (!wanted.value || overdue.value)) return 'video';
  return overdue.value && !playing.value ? 'stale' : 'waiting';
});

const keptImages = 8;
const images = new Map<string, Promise<HTMLImageElement>>();

function imageAt(url: string): Promise<HTMLImageElement> {
  const load = async (): Promise<HTMLImageElement> => {
    const response = await fetch(url);
    if (!response.ok) throw new Error(await response.text());
    const element = Object.assign(new Image(), {
      src: URL.createObjectURL(await response.blob()),
      decoding: 'sync',
      draggable: false,
    });
    await element.decode();
    return element;
  };
  const image = images.get(url) ?? load();
  images.delete(url);
  images.set(url, image);
  image.catch(() => images.delete(url));
  for (const [old, loaded] of [...images].slice(0, -keptImages)) {
    images.delete(old);
    loaded.then(({ src }) => URL.revokeObjectURL(src), String);
  }
  return image;
}

let drawing = false;

/** Asks for one frame at a time, so that a quick drag skips those on the way. */
async function catchUp(): Promise<void> {
  if (drawing) return;
  drawing = true;
  for (let url = wanted.value; url && url !== drawn.value; url = wanted.value) {
    const position = frame.value;
    const image = await imageAt(url).catch((error: Error) => error);
    if (image instanceof Error) {
      if (url !== wanted.value) continue;
      if (connected.value) say(`This frame cannot be shown. ${image.message}`, true);
      break;
    }
    image.alt = `Frame ${position}`;
    still.replaceChildren(image);
    drawn.value = url;
    if (url === wanted.value) for (const way of [1, -1]) imageAt(urlFor(frame.value + way));
  }
  drawing = false;
}

const patience = 120;
let timer: ReturnType<typeof setTimeout> | undefined;

effect(() => {
  const late = wanted.value !== drawn.value;
  // After playing, the video already shows about the right frame.
  if (!late || !wanted.value) {
    clearTimeout(timer);
    timer = undefined;
    overdue.value = late;
  } else {
    timer ??= setTimeout(() => {
      overdue.value = true;
    }, patience);
    untracked(catchUp);
  }
});

effect(() => {
  if (project.value && pictureState.value === 'video' && !playing.value) cueVideo(frame.value);
});
