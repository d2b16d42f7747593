import type { JSX } from 'preact';
import { formatTime } from '../../../model/timeline/time.js';
import { seek } from '../player/playback.js';
import { send } from '../state/server.js';
import { clip, clipIndex, editable, frame, secondsOf, timeOf } from '../state/store.js';
import { Button, Field } from './controls.js';

async function addChapter(): Promise<void> {
  const { chapters, length } = clip.value;
  const position = Math.min(frame.value, length - 1);
  const exists = chapters.some((chapter) => chapter.frame === position);
  if (!exists)
    await send({
      kind: 'add-chapter',
      clip: clipIndex.value,
      at: secondsOf(position),
      title: `Chapter ${chapters.length + 1}`,
    });
  // Its title is ready to be typed over, once it is drawn.
  requestAnimationFrame(() => {
    const field = document.querySelector<HTMLInputElement>(`[data-frame="${position}"] input`);
    field?.focus();
    field?.select();
  });
}

export function Chapters(): JSX.Element {
  const owner = clipIndex.value;
  const rename = (index: number, title: string): Promise<boolean> =>
    send({ kind: 'rename-chapter', clip: owner, index, title });
  return (
    <section class="chapters" aria-label="Chapters">
      <div class="heading">
        <h2>Chapters</h2>
        <Button disabled={!editable.value} onPress={addChapter}>
          Add a chapter
        </Button>
      </div>
      <ol class="rows">
        {clip.value.chapters.map(({ index, frame: position, title }) => (
          <li key={`${owner}/${index}`} data-frame={position}>
            <button type="button" class="row" onClick={() => seek(position)}>
              <time>{formatTime(Math.floor(secondsOf(position)))}</time>
            </button>
            <Field
              bare
              label={`Title of the chapter at ${timeOf(position)}`}
              value={title}
              onSave={(text) => rename(index, text)}
            />
            <Button label={`Remove the chapter ${title}`} disabled={!editable.value} onPress={() => rename(index, '')}>
              ×
            </Button>
          </li>
        ))}
      </ol>
    </section>
  );
}
