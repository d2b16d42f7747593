import { signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Range } from '../../../model/timeline/time.js';
import type { FindingView, Mark } from '../../protocol.js';
import { drag } from '../drag.js';
import { seek } from '../player/playback.js';
import { changeMark, markNames } from '../state/actions.js';
import { clip, type Selectable, select, selection, timeOf } from '../state/store.js';
import { frameUnder, isNearby, pixelsPerFrame, spanOf } from './scale.js';

/** Where the edge that is being dragged has got to. */
const dragged = signal<{ mark: Mark; range: Range } | undefined>(undefined);

function dragEdge(start: PointerEvent, mark: Mark, edge: 'from' | 'to'): void {
  select(mark.list, mark.index);
  const move = (event: PointerEvent): void => {
    const position =
      edge === 'from' ? Math.min(frameUnder(event), mark.to - 1) : Math.max(frameUnder(event), mark.from + 1);
    dragged.value = { mark, range: { from: mark.from, to: mark.to, [edge]: position } };
    seek(position);
  };
  drag(start, move, async (event) => {
    const position = dragged.value?.range[edge];
    if (event && position !== undefined && position !== mark[edge]) await changeMark(mark, { [edge]: position });
    dragged.value = undefined;
  });
}

/** In a narrower range, the edges would leave nothing to select it by. */
const leastForEdges = 14;

interface RegionProps {
  list: Selectable;
  index: number;
  range: Range;
  mark?: Mark;
  finding?: FindingView;
}

function Region({ list, index, range, mark, finding }: RegionProps): JSX.Element {
  const selected = useComputed(() => selection.value?.list === list && selection.value.index === index).value;
  const draggedTo = useComputed(() =>
    dragged.value?.mark.list === list && dragged.value.mark.index === index ? dragged.value.range : undefined,
  ).value;
  const name = finding
    ? `${finding.kind} ${finding.hint}`
    : mark?.speed
      ? `${mark.speed}×`
      : mark
        ? markNames[mark.list]
        : 'Pause';
  const width = (range.to - range.from) * pixelsPerFrame.value;
  const choose = (event: MouseEvent): void => {
    select(list, index);
    seek(event.detail === 0 ? range.from : frameUnder(event));
  };
  return (
    <button
      type="button"
      class={`region ${list} ${finding?.state ?? ''}`}
      style={spanOf(draggedTo ?? range)}
      aria-pressed={selected}
      aria-label={`${name}, ${timeOf(range.from)} to ${timeOf(range.to)}`}
      onPointerDown={(event) => event.stopPropagation()}
      onClick={(event) => event.target === event.currentTarget && choose(event)}
    >
      {width > 8 * (name.length + 1) && <span class="name">{name}</span>}
      {mark &&
        (width >= leastForEdges || selected) &&
        (['from', 'to'] as const).map((edge) => (
          <span key={edge} class={`edge ${edge}`} onPointerDown={(event) => dragEdge(event, mark, edge)} />
        ))}
    </button>
  );
}

/** The marks of some lists, as buttons with edges to drag. */
export function Regions({ lists }: { lists: Selectable[] }): JSX.Element {
  const { marks, idle = [], scan } = clip.value;
  const all: RegionProps[] = [
    ...idle.map((range, index) => ({ list: 'idle' as const, index, range })),
    // The longest lie at the back, so that each can be reached.
    ...(scan?.findings ?? [])
      .map((finding, index) => ({ list: 'finding' as const, index, range: finding, finding }))
      .sort((a, b) => b.range.to - b.range.from - (a.range.to - a.range.from)),
    ...marks
      .toSorted((a, b) => b.to - b.from - (a.to - a.from))
      .map((mark) => ({ list: mark.list, index: mark.index, range: mark, mark })),
  ];
  return (
    <>
      {all
        .filter(({ list, range }) => lists.includes(list) && isNearby(range))
        .map((props) => (
          <Region key={props.list + props.index} {...props} />
        ))}
    </>
  );
}
