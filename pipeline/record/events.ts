import type { InputListener } from '../../media/capture/input/hook.js';
import { cannotCapture, type Platform } from '../../media/capture/platform.js';
import type { PointerTrack } from '../model/index.js';

/** A running hook. What it hears before `listen` is called, as in the countdown, is dropped. */
export interface EventSource extends Pick<PointerTrack, 'recorded' | 'system'> {
  listen(listener: InputListener): void;
  lost: Promise<string>;
}

/** Runs `work` with a hook for these kinds of event, or with none if there are none. */
export async function withEvents<T>(
  { hookInput, system }: Platform,
  recorded: PointerTrack['recorded'],
  work: (events?: EventSource) => Promise<T>,
): Promise<T> {
  if (recorded.length === 0) return work();
  let listener: InputListener | undefined;
  const { lost, close } = await hookInput(recorded.includes('keys'), (time, input) => listener?.(time, input)).catch(
    (error: Error) => {
      const flags = recorded.map((kind) => `--${kind}`).join(' and ');
      throw cannotCapture(
        `The ${recorded.join(' and ')} cannot be recorded. ${error.message}\nOr record without ${flags}.`,
      );
    },
  );
  const listen = (each: InputListener): void => {
    listener = each;
  };
  return work({ recorded, system, lost, listen }).finally(close);
}
