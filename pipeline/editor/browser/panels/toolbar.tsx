import type { JSX } from 'preact';
import { togglePlay } from '../player/playback.js';
import { applyToRange, chooseTool, markEnd, markStart } from '../state/actions.js';
import { send } from '../state/server.js';
import { clip, clipIndex, editable, frame, marked, playing, timeOf, tool } from '../state/store.js';
import { zoomBy } from '../timeline/scale.js';
import { Button } from './controls.js';

/** Times keep their width, so that the buttons beside them stand still. */
function steady(position: number): string {
  const time = timeOf(position);
  return time.includes('.') ? time : `${time}.000`;
}

function Clock(): JSX.Element {
  return (
    <span class="clock">
      <b>{steady(frame.value)}</b> / {steady(clip.value.length)}
    </span>
  );
}

function RangeText(): JSX.Element {
  return (
    <span class="quiet range">{marked.value && `${timeOf(marked.value.from)} to ${timeOf(marked.value.to)}`}</span>
  );
}

const toolNames = { redact: 'Redact', zoom: 'Zoom in', crop: 'Crop' } as const;

export function Toolbar(): JSX.Element {
  const locked = !editable.value;
  const { tighten, idle, kind } = clip.value;
  return (
    <section class="bar tools" aria-label="Tools">
      <Button label={playing.value ? 'Pause' : 'Play'} keys="Space" onPress={togglePlay}>
        <svg viewBox="0 0 12 12" aria-hidden="true">
          <path d={playing.value ? 'M2 1h3v10H2zM7 1h3v10H7z' : 'M2.5 1l8 5-8 5z'} />
        </svg>
      </Button>
      <Clock />
      <span class="group">
        <Button keys="i" onPress={markStart}>
          Mark in
        </Button>
        <Button keys="o" onPress={markEnd}>
          Mark out
        </Button>
      </span>
      <span class="group">
        <Button keys="Delete" disabled={locked} onPress={() => applyToRange('cut')}>
          Cut
        </Button>
        <Button keys="m" disabled={locked} onPress={() => applyToRange('mute')}>
          Mute
        </Button>
        <Button keys="s" disabled={locked} onPress={() => applyToRange('speed')}>
          Speed up
        </Button>
      </span>
      <span class="group">
        {(['redact', 'zoom', 'crop'] as const).map((name) => (
          <Button key={name} pressed={tool.value === name} disabled={locked} onPress={() => chooseTool(name)}>
            {toolNames[name]}
          </Button>
        ))}
      </span>
      <Button
        pressed={tighten}
        disabled={locked || kind !== 'file'}
        onPress={() => send({ kind: 'tighten', clip: clipIndex.value, on: !tighten })}
      >
        {tighten && !idle ? 'Finding pauses…' : 'Tighten pauses'}
      </Button>
      <RangeText />
      <span class="group">
        <Button label="Show more of the timeline" keys="-" onPress={() => zoomBy(0.5)}>
          −
        </Button>
        <Button label="Show less of the timeline" keys="+" onPress={() => zoomBy(2)}>
          +
        </Button>
      </span>
    </section>
  );
}
