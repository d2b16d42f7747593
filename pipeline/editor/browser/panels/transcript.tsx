import { computed, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { findLastSorted } from '../../../model/timeline/ranges.js';
import { formatTime } from '../../../model/timeline/time.js';
import type { ClipView } from '../../protocol.js';
import { seek } from '../player/playback.js';
import { setKey } from '../state/actions.js';
import { clip, editable, frame, markIn, markOut, markRange, secondsOf } from '../state/store.js';
import { Button } from './controls.js';
import { FilePicker } from './file-picker.js';

const spoken = computed(() => findLastSorted(clip.value.cues, ({ from }) => from <= frame.value));

/** The line from which Shift or a drag extends the selection. */
let anchor = 0;

/** Selecting lines marks their time, so Delete cuts them as it cuts any range. */
function selectLines(index: number, extend: boolean): void {
  const { cues, length } = clip.value;
  if (!extend) anchor = index;
  const lines = cues.slice(Math.min(anchor, index), Math.max(anchor, index) + 1);
  const from = lines[0]?.from ?? 0;
  seek(cues[index]?.from ?? from);
  markRange({ from, to: Math.min(length, Math.max(...lines.map(({ to }) => to))) });
}

function Line({ cue, index }: { cue: ClipView['cues'][number]; index: number }): JSX.Element {
  const row = useRef<HTMLButtonElement>(null);
  const current = useComputed(() => spoken.value === index).value;
  const selected = useComputed(() => {
    const [own, from, to] = [clip.value.cues[index], markIn.value ?? 0, markOut.value ?? 0];
    return own !== undefined && own.from >= from && Math.min(own.to, clip.value.length) <= to;
  }).value;
  useEffect(() => void (current && row.current?.scrollIntoView({ block: 'nearest' })), [current]);
  return (
    <li>
      <button
        type="button"
        ref={row}
        class={`row ${cue.cut ? 'gone' : ''}`}
        aria-current={current}
        aria-pressed={selected}
        onPointerDown={({ shiftKey }) => selectLines(index, shiftKey)}
        onPointerEnter={({ buttons }) => buttons === 1 && dragging() && selectLines(index, true)}
        onClick={({ detail, shiftKey }) => detail === 0 && selectLines(index, shiftKey)}
      >
        <time>{formatTime(Math.floor(secondsOf(cue.from)))}</time>
        <span dir="auto">{cue.cut ? <del>{cue.text}</del> : cue.text}</span>
      </button>
    </li>
  );
}

const dragging = (): boolean => document.querySelector('.transcript :active') !== null;

export function Transcript(): JSX.Element {
  const { cues, hasAudio, settings } = clip.value;
  const auto = settings.captions === 'auto';
  return (
    <section class="transcript" aria-label="Transcript">
      <div class="heading">
        <h2>Transcript</h2>
        {cues.length === 0 ? (
          <FilePicker kind="captions" text="Add captions" onPick={(file) => setKey('captions', file)} />
        ) : (
          <span class="quiet">Delete cuts selected lines</span>
        )}
      </div>
      {cues.length === 0 && (
        <p class="quiet">
          {auto
            ? 'Any speech shows here after a build.'
            : 'With captions, you can cut the video by deleting its words.'}
        </p>
      )}
      {cues.length === 0 && hasAudio && !auto && (
        <Button disabled={!editable.value} onPress={() => setKey('captions', 'auto')}>
          Caption the speech
        </Button>
      )}
      <ol class="rows">
        {cues.map((cue, index) => (
          <Line key={index} cue={cue} index={index} />
        ))}
      </ol>
    </section>
  );
}
