import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Range } from '../../../model/timeline/time.js';
import { pictureState } from '../player/still.js';
import { clip, isStillKind, playing } from '../state/store.js';
import { nearbySteps, pixelsPerFrame, scrolled, spanOf } from './scale.js';

/** Images that wait for their thumbnails. They load one at a time, which leaves the browser's few connections free for frames and changes. */
const waiting = new Map<HTMLImageElement, string>();
const loaded = new Map<string, string>();
let loading = false;

function distanceFromWindow(image: HTMLImageElement): number {
  const { left } = image.getBoundingClientRect();
  return left < -image.width || left > innerWidth ? Math.abs(left) + innerWidth : left;
}

async function loadWaiting(): Promise<void> {
  if (loading) return;
  loading = true;
  while (waiting.size > 0) {
    // What is only scrolled past is never asked for, and the player's frame comes first.
    const before = scrolled.value;
    await new Promise((resolve) => setTimeout(resolve, 40));
    if (before !== scrolled.value || (pictureState.value !== 'exact' && !playing.value)) continue;
    const [image, url] = [...waiting].sort(([a], [b]) => distanceFromWindow(a) - distanceFromWindow(b))[0] ?? [];
    if (!image || !url) break;
    waiting.delete(image);
    const response = await fetch(url).catch(() => undefined);
    if (!response?.ok) continue;
    image.src = URL.createObjectURL(await response.blob());
    loaded.set(url, image.src);
  }
  loading = false;
}

function Thumbnail({ url, range }: { url: string; range: Range }): JSX.Element {
  const image = useRef<HTMLImageElement>(null);
  useLayoutEffect(() => {
    const element = image.current as HTMLImageElement;
    const known = loaded.get(url);
    if (known) element.src = known;
    else waiting.set(element, url);
    loadWaiting();
    return () => void waiting.delete(element);
  }, [url]);
  return <img ref={image} alt="" draggable={false} style={spanOf(range)} />;
}

const laneHeight = 44;

export function Thumbnails(): JSX.Element {
  const { media, width, height, length, kind } = clip.value;
  // Powers of two keep a thumbnail's URL through small changes of zoom.
  const step =
    2 ** Math.max(0, Math.round(Math.log2(Math.max(64, (laneHeight * width) / height) / pixelsPerFrame.value)));
  return (
    <div class="lane thumbnails">
      {nearbySteps(step).map((from) => {
        const range = { from, to: Math.min(length, from + step) };
        return (
          <Thumbnail
            key={`${media}/${from}/${step}`}
            url={`thumbnail/${media}/${isStillKind(kind) ? 0 : `${from}/${range.to}`}`}
            range={range}
          />
        );
      })}
    </div>
  );
}
