/** Follows a pointer from its press until it is let go. `onEnd` gets no event if the drag was cancelled. */
export function drag(
  start: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd: (event?: PointerEvent) => void = String,
): void {
  if (start.button !== 0) return;
  start.stopPropagation();
  const ended = new AbortController();
  const end = (event: PointerEvent): void => {
    ended.abort();
    onEnd(event.type === 'pointerup' ? event : undefined);
  };
  addEventListener('pointermove', onMove, ended);
  addEventListener('pointerup', end, ended);
  addEventListener('pointercancel', end, ended);
}
