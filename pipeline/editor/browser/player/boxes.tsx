import { signal } from '@preact/signals';
import type { CSSProperties, JSX } from 'preact';
import type { Box } from '../../../../media/geometry.js';
import { clamp, union } from '../../../model/geometry/box.js';
import type { Range } from '../../../model/timeline/time.js';
import type { Mark } from '../../protocol.js';
import { drag } from '../drag.js';
import { applyBox, changeMark } from '../state/actions.js';
import { clip, frame, playing, select, selectedFinding, selectedMark, tool } from '../state/store.js';
import { still } from './still.js';

/** A box that is being drawn or moved, and the mark that it will replace. */
const draft = signal<{ box: Box; mark?: Mark } | undefined>(undefined);

function placed({ x, y, width, height }: Box): CSSProperties {
  const [across, down] = [100 / clip.value.width, 100 / clip.value.height];
  return { left: `${x * across}%`, top: `${y * down}%`, width: `${width * across}%`, height: `${height * down}%` };
}

/** Where a pointer is, in the source's pixels. */
function pixelAt({ clientX, clientY }: PointerEvent): { x: number; y: number } {
  const [shown, { width, height }] = [still.getBoundingClientRect(), clip.value];
  return {
    x: clamp(Math.round(((clientX - shown.left) * width) / shown.width), 0, width),
    y: clamp(Math.round(((clientY - shown.top) * height) / shown.height), 0, height),
  };
}

const between = (a: { x: number; y: number }, b: { x: number; y: number }): Box =>
  union({ ...a, width: 0, height: 0 }, { ...b, width: 0, height: 0 });

function dragBox(start: PointerEvent, boxAt: (event: PointerEvent) => Box, mark?: Mark): void {
  const finish = async (event?: PointerEvent): Promise<void> => {
    const box = event && draft.value && boxAt(event);
    if (box && box.width > 1 && box.height > 1) await (mark ? changeMark(mark, { box }) : applyBox(box));
    draft.value = undefined;
  };
  const move = (event: PointerEvent): void => {
    // A click that shakes a little moves nothing.
    if (draft.value || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 3)
      draft.value = { box: boxAt(event), mark };
  };
  drag(start, move, finish);
}

function MarkBox({ mark, box }: { mark: Mark; box: Box }): JSX.Element {
  const { width, height } = clip.value;
  const move = (start: PointerEvent): void => {
    const grip = pixelAt(start);
    select(mark.list, mark.index);
    dragBox(
      start,
      (event) => {
        const { x, y } = pixelAt(event);
        return {
          ...box,
          x: clamp(box.x + x - grip.x, 0, width - box.width),
          y: clamp(box.y + y - grip.y, 0, height - box.height),
        };
      },
      mark,
    );
  };
  const selected = mark === selectedMark.value;
  return (
    <div
      class={`box ${mark.list} ${selected ? 'selected' : ''}`}
      style={placed(draft.value?.mark === mark ? draft.value.box : box)}
      onPointerDown={move}
    >
      {selected && (
        <span class="corner" onPointerDown={(start) => dragBox(start, (event) => between(box, pixelAt(event)), mark)} />
      )}
    </div>
  );
}

/** The redactions, zooms and crop of the frame on screen, and the surface for drawing one. */
export function Boxes(): JSX.Element {
  const { marks, crop, length, width, height, scan } = clip.value;
  const position = Math.min(frame.value, length - 1);
  const showing = marks.filter(
    ({ box, covers, ...range }) => box && position >= (covers ?? range).from && position < (covers ?? range).to,
  );
  const now = <T extends Range>(ranges: readonly T[] = []): T[] =>
    ranges.filter(({ from, to }) => from <= position && position < to);
  const outlined = playing.value
    ? []
    : now(scan?.findings).filter((each) => each.state === 'open' || each === selectedFinding.value);
  // From the keyboard, the box starts in the middle, and is then set in its field.
  const byKey = ({ detail }: MouseEvent): unknown =>
    detail === 0 && applyBox({ x: width >> 2, y: height >> 2, width: width >> 1, height: height >> 1 });
  return (
    <>
      {now(scan?.covers).map((cover, index) => (
        <div key={index} class="box cover" style={placed(cover)} />
      ))}
      {outlined.flatMap((finding) =>
        now(finding.places).map((place, index) => (
          <div
            key={`${finding.from}${finding.box.y}/${index}`}
            class={`box finding ${finding === selectedFinding.value ? 'chosen' : ''}`}
            style={placed(place)}
          />
        )),
      )}
      {crop && !playing.value && <div class="box crop" style={placed(crop)} />}
      {showing
        .filter(({ list }) => list === 'redact' || !playing.value)
        .map((mark) => mark.box && <MarkBox key={mark.list + mark.index} mark={mark} box={mark.box} />)}
      {draft.value && !draft.value.mark && (
        <div class={`box drawn ${tool.value ?? ''}`} style={placed(draft.value.box)} />
      )}
      {tool.value && (
        <button
          type="button"
          class="surface"
          aria-label="Drag a box, or press Enter for one in the middle"
          onClick={byKey}
          onPointerDown={(start) => dragBox(start, (event) => between(pixelAt(start), pixelAt(event)))}
        />
      )}
    </>
  );
}
