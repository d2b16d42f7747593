import { type HookInput, heldModifiers, type KeyDown, type Modifier, scriptedHook } from './hook.js';

// A low-level hook gets physical pixels from the primary screen's corner, whatever the scaling, as the capture does.
const script = (keys: boolean): string => `
const say = (message) => process.stdout.write(JSON.stringify(message) + '\\n');
process.on('SIGINT', String);
process.stdout.on('error', () => process.kill(process.pid));
try {
  const { uIOhook, UiohookKey } = require('node:module').createRequire(${JSON.stringify(import.meta.url)})('uiohook-napi');
  const names = new Map(Object.entries(UiohookKey).map(([name, code]) => [code, name]));
  for (const type of ${JSON.stringify(keys ? ['mousedown', 'keydown', 'keyup'] : ['mousedown'])})
    uIOhook.on(type, (event) => say({ ...event, type, name: names.get(event.keycode), time: Date.now() / 1000 }));
  uIOhook.start();
  setInterval(say, 1000, { ready: true });
  say({ ready: true });
} catch (error) {
  const missing = 'The optional package uiohook-napi is missing. Install screencast-pipeline again, with its optional dependencies.';
  say({ fault: error.code === 'MODULE_NOT_FOUND' ? missing : error.message });
}`;

interface KeyEvent extends Record<'ctrlKey' | 'altKey' | 'shiftKey' | 'metaKey', boolean> {
  type: 'keydown' | 'keyup';
  time: number;
  keycode: number;
  name?: string;
}

type WindowsEvent = KeyEvent | { type: 'mousedown'; time: number; button: number; x: number; y: number };

const renamed: Record<string, string> = {
  ...{ Semicolon: ';', Equal: '=', Comma: ',', Minus: '-', Period: '.', Slash: '/', Backquote: '`', Quote: "'" },
  ...{ BracketLeft: '[', BracketRight: ']', Backslash: '\\', NumpadEnter: 'Enter' },
};

/** A lock screen swallows the release of a modifier, after which all typing would pass for shortcuts. So a hold expires. */
const holdSeconds = 3;

/** Turns uiohook's events, in their order, into the keys that went down. */
export function keyReader(): (event: KeyEvent) => KeyDown | undefined {
  const heldAt = new Map<string, number>();
  let last: KeyEvent | undefined;
  return (event) => {
    const { type, time, keycode, name = '', ctrlKey, altKey, shiftKey, metaKey } = event;
    const [, modifier] = /^(Ctrl|Alt|Shift|Meta)(Right)?$/.exec(name) ?? [];
    if (type === 'keyup') {
      if (last?.keycode === keycode) last = undefined;
      return undefined;
    }
    if (modifier) heldAt.set(modifier, time);
    if (modifier || name.endsWith('Lock')) return undefined;
    const repeats = last?.keycode === keycode && time - last.time < holdSeconds;
    last = event;
    if (repeats) return undefined;
    const key = renamed[name] ?? (name && !name.startsWith('Numpad') ? name.replace('Arrow', '') : undefined);
    const fresh = (each: Modifier): boolean => time - (heldAt.get(each) ?? Number.NEGATIVE_INFINITY) < holdSeconds;
    const held = { Ctrl: ctrlKey && fresh('Ctrl'), Alt: altKey && fresh('Alt'), Meta: metaKey && fresh('Meta') };
    // Stepping through windows or words keeps a hold alive. Typing must not.
    if (key && /^(Tab|Left|Right|Up|Down)$/.test(key))
      for (const each of heldModifiers({ ...held, Shift: false })) heldAt.set(each, time);
    // Windows reports AltGr as Ctrl+Alt, and those two type its characters too.
    return { key, modifiers: heldModifiers({ ...held, Shift: shiftKey }), composing: ctrlKey && altKey };
  };
}

export const hookWindows: HookInput = (keys, listener) => {
  const readKey = keyReader();
  return scriptedHook<WindowsEvent>(process.execPath, ['-e', script(keys)], (event) => {
    if (event.type === 'mousedown') {
      const button = (['left', 'right', 'middle'] as const)[event.button - 1];
      if (button) listener(event.time, { x: event.x, y: event.y, button });
    } else {
      const down = readKey(event);
      if (down) listener(event.time, down);
    }
  });
};
