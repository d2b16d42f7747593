import { signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import WaveSurfer from 'wavesurfer.js';
import { windowSeconds } from '../../../analysis/tighten/silence.js';
import { clamp } from '../../../model/geometry/box.js';
import { pictureState } from '../player/still.js';
import { clip, fps, playing } from '../state/store.js';
import { firstTile, lastTile, pixelsPerFrame, tileWidth } from './scale.js';

/** By media: a byte for each window of the audio, with its level in dB above -100. */
const levels = signal<Record<string, Uint8Array>>({});
const requested = new Set<string>();

async function requestLevels(media: string): Promise<void> {
  if (requested.has(media)) return;
  requested.add(media);
  const response = await fetch(`waveform/${media}`).catch(() => undefined);
  const bytes = response?.ok && new Uint8Array(await response.arrayBuffer());
  if (bytes) levels.value = { ...levels.value, [media]: bytes };
}

function Tile({ all, index, scale }: { all: Uint8Array; index: number; scale: number }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const width = Math.min(tileWidth, clip.value.length * scale - index * tileWidth);
  const perPixel = 1 / (scale * fps.value * windowSeconds);
  useEffect(() => {
    const peaks = Float32Array.from({ length: Math.ceil(width) }, (_, x) => {
      const from = Math.floor((index * tileWidth + x) * perPixel);
      const level = all.subarray(from, from + Math.ceil(perPixel)).reduce((most, each) => Math.max(most, each), 0);
      // On a scale of decibels, quiet speech shows as well as loud.
      return clamp((level - 40) / 52, 0.01, 1);
    });
    const look = { height: 34, waveColor: '#6f9bff', cursorWidth: 0, interact: false, hideScrollbar: true };
    const drawing = WaveSurfer.create({
      container: holder.current as HTMLElement,
      peaks: [peaks],
      duration: 1,
      ...look,
    });
    return () => drawing.destroy();
  }, [all, index, width, perPixel]);
  return <div ref={holder} style={{ left: `${index * tileWidth}px`, width: `${width}px` }} />;
}

export function Waveform(): JSX.Element {
  const { media, hasAudio } = clip.value;
  // Measuring the audio keeps a core busy, so the first frame goes before it.
  const wanted = useComputed(() => pictureState.value === 'exact' || playing.value).value && hasAudio;
  useEffect(() => void (wanted && requestLevels(media)), [media, wanted]);
  const all = levels.value[media];
  const tiles = Array.from({ length: lastTile.value - firstTile.value + 1 }, (_, index) => firstTile.value + index);
  return (
    <div class="lane waveform" aria-hidden="true">
      {all && tiles.map((index) => <Tile key={index} all={all} index={index} scale={pixelsPerFrame.value} />)}
    </div>
  );
}
