import { startTool } from '../../ffmpeg/process.js';
import { jsonOrNothing } from '../../text/json-line.js';

export type Modifier = 'Ctrl' | 'Alt' | 'Shift' | 'Meta';

/** A key that went down. Modifiers on their own, and the repeats of a held key, are not reported. */
export interface KeyDown {
  /** One character, or a name such as `Enter`. The keypad's keys, and others that are not known, have none. */
  key: string | undefined;
  modifiers: Modifier[];
  /** The modifiers are those that choose another character, as AltGr does. */
  composing: boolean;
}

export interface ButtonDown {
  x: number;
  y: number;
  button: 'left' | 'right' | 'middle';
}

/** Gets the time of day in seconds, and positions in the desktop's pixels. */
export type InputListener = (time: number, input: KeyDown | ButtonDown) => void;

export interface InputHook {
  /** Resolves with the reason if the hook ends before it is closed. */
  lost: Promise<string>;
  close(): void;
}

/** Starts to report clicks, and keys if they are wanted. Rejects with the reason if that cannot be done. */
export type HookInput = (keys: boolean, listener: InputListener) => Promise<InputHook>;

export const heldModifiers = (held: Record<Modifier, unknown>): Modifier[] =>
  (['Ctrl', 'Alt', 'Shift', 'Meta'] as const).filter((name) => held[name]);

const startSeconds = 15;

/**
 * Runs a hook in a process of its own, so that its crash cannot end the take. The script prints a line of JSON for each
 * event, and `{"ready":true}` every second, which ends it once nobody reads. Or it prints a `fault`, and ends.
 */
export async function scriptedHook<Event>(
  program: string,
  args: string[],
  onEvent: (event: Event) => void,
): Promise<InputHook> {
  let onReady: (fault?: string) => void;
  let said: string | undefined;
  const ready = new Promise<string | undefined>((resolve) => {
    onReady = resolve;
  });
  const onLine = (line: string): void => {
    const message = Object(jsonOrNothing(line));
    if (message.ready) onReady();
    else if (message.fault) said = String(message.fault);
    else if (message.time) onEvent(message);
  };
  const helper = startTool(program, args, { onLine });
  helper.stdin.end();
  const lost = helper.done
    .then(
      () => 'Its process ended.',
      (error: Error) => error.message.split('\n')[0] ?? '',
    )
    .then((ending) => said ?? ending);
  const timer = setTimeout(() => onReady(`The hook did not start within ${startSeconds} s.`), startSeconds * 1000);
  const fault = await Promise.race([ready, lost]).finally(() => clearTimeout(timer));
  if (fault === undefined) return { lost, close: helper.stop };
  helper.stop();
  throw new Error(fault);
}
