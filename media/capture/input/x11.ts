import { promisify } from 'node:util';
import type { Display } from 'x11';
import { type HookInput, heldModifiers, type InputListener } from './hook.js';

// The RECORD extension gives the server's own modifiers, times and keyboard layout, and needs no native code.

const [keyPress, keyRelease, buttonPress] = [2, 3, 4];
const eventBytes = 32;
/** Mod3 and Mod5 choose a key's further characters. */
const mask = { Shift: 1, Ctrl: 4, Alt: 8, Meta: 64, composing: 32 | 128 };

/** By keysym. */
const names: Record<number, string> = {
  ...{ 32: 'Space', 65288: 'Backspace', 65289: 'Tab', 65293: 'Enter', 65421: 'Enter', 65307: 'Escape' },
  ...{ 65360: 'Home', 65361: 'Left', 65362: 'Up', 65363: 'Right', 65364: 'Down', 65365: 'PageUp', 65366: 'PageDown' },
  ...{ 65367: 'End', 65377: 'PrintScreen', 65379: 'Insert', 65535: 'Delete' },
  ...Object.fromEntries(Array.from({ length: 24 }, (_, index) => [0xffbe + index, `F${index + 1}`])),
};

/** Modifiers, locks, switches of layout, and media keys. */
const isSilent = (keysym: number): boolean =>
  (keysym >= 0xffe1 && keysym <= 0xffee) ||
  (keysym >= 0xfe01 && keysym <= 0xfe13) ||
  [0xff14, 0xff7e, 0xff7f].includes(keysym) ||
  keysym >>> 16 === 0x1008;

/** A Latin keysym is its character's code. The third is the second layout's, which programs use where the first is not Latin. */
function keyName([first = 0, , second = 0]: readonly number[]): string | undefined {
  const latin = [first, second].find((keysym) => keysym > 32 && keysym < 256);
  return names[first] ?? (latin && first >>> 8 !== 0xff ? String.fromCharCode(latin) : undefined);
}

function eventReader(
  keysyms: (keycode: number) => readonly number[],
  listener: InputListener,
): (event: Buffer) => void {
  let offset = Number.POSITIVE_INFINITY;
  /** When each key was released, or undefined while it is down. */
  const released = new Map<number, number | undefined>();
  return (event) => {
    const [type, detail = 0, stamp, state] = [
      event.readUInt8(0) & 127,
      event[1],
      event.readUInt32LE(4),
      event.readUInt16LE(28),
    ];
    // An event can arrive late but never early, so the least lateness relates the clocks. A leap means that one was set.
    const lateness = (Date.now() - stamp) / 1000;
    offset = lateness - offset > 10 ? lateness : Math.min(offset, lateness);
    const time = stamp / 1000 + offset;
    const button = (['left', 'middle', 'right'] as const)[detail - 1];
    if (type === buttonPress && button) listener(time, { x: event.readInt16LE(20), y: event.readInt16LE(22), button });
    if (type === keyRelease) released.set(detail, stamp);
    if (type !== keyPress) return;
    const repeats = released.has(detail) && (released.get(detail) ?? stamp) === stamp;
    released.set(detail, undefined);
    if (repeats || isSilent(keysyms(detail)[0] ?? 0)) return;
    const [Ctrl, Alt, Shift, Meta] = [mask.Ctrl, mask.Alt, mask.Shift, mask.Meta].map((bit) => state & bit);
    listener(time, {
      key: keyName(keysyms(detail)),
      modifiers: heldModifiers({ Ctrl, Alt, Shift, Meta }),
      composing: (state & mask.composing) !== 0,
    });
  };
}

/** `connect` gives a connection that is used for nothing else. */
export const hookX11 =
  (connect: () => Promise<Display>): HookInput =>
  async (keys, listener) => {
    const { client, min_keycode: first, max_keycode: last } = await connect();
    const lost = new Promise<string>((resolve) => {
      client.on('error', (error) => resolve(String(error)));
      client.on('end', () => resolve('The X server closed the connection.'));
    });
    const start = async (): Promise<undefined> => {
      const layout = await promisify(client.GetKeyboardMapping).call(client, first, last - first + 1);
      const record = await promisify(client.require)
        .call(client, 'record')
        .catch(() => Promise.reject('The X server lacks the RECORD extension. Enable it in its configuration.'));
      const read = eventReader((keycode) => layout[keycode - first] ?? [], listener);
      const context = client.AllocID();
      const deviceEvents = { first: keys ? keyPress : buttonPress, last: buttonPress };
      record.CreateContext(context, 0, [record.CS.AllClients], [{ deviceEvents }]);
      return new Promise((resolve, reject) => {
        const onData = ({ data }: { data: Buffer }): void => {
          resolve(undefined);
          for (let at = 0; at + eventBytes <= data.length; at += eventBytes) read(data.subarray(at, at + eventBytes));
        };
        record.EnableContext(context, onData, reject);
      });
    };
    // A connection that records takes no more requests, so it cannot be ended politely.
    const close = (): void => void client.stream.destroy();
    const fault = await Promise.race([start().catch(String), lost]);
    if (fault === undefined) return { lost, close };
    close();
    throw new Error(fault);
  };
