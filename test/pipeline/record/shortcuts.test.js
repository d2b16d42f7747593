import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { hookMacos } from '../../../media/capture/input/macos.js';
import { keyReader } from '../../../media/capture/input/windows.js';
import { inputFilter } from '../../../pipeline/record/shortcuts.js';
import { at, until, write } from '../../helpers/files.js';

function stored(inputs) {
  const storable = inputFilter();
  return inputs.flatMap(([time, input]) => (input && storable(time, input)) ?? []);
}
const shortcuts = (events) => events.flatMap(({ keys }) => keys?.join('+') ?? []);

/** Words such as `+Ctrl S -Ctrl`, a tenth of a second apart, as uiohook reports them. A number is a wait. */
function onWindows(words) {
  const [read, held] = [keyReader(), new Set()];
  let time = 0;
  const inputs = words.split(' ').flatMap((word) => {
    time += Number(/^\d+s$/.test(word) ? word.slice(0, -1) : 0.1);
    if (/^\d+s$/.test(word)) return [];
    const [, sign, name] = /^([+-]?)(.*)/.exec(word);
    if (sign) held[sign === '+' ? 'add' : 'delete'](name.replace('Right', ''));
    const flags = Object.fromEntries(
      ['Ctrl', 'Alt', 'Shift', 'Meta'].map((each) => [`${each.toLowerCase()}Key`, held.has(each)]),
    );
    const types = { '+': ['keydown'], '-': ['keyup'], '': ['keydown', 'keyup'] }[sign];
    return types.map((type) => [time, read({ type, time, name, keycode: name, ...flags })]);
  });
  return stored(inputs);
}

test.each([
  ['capitals, digits and signs', '+Shift H 1 -Shift Comma CapsLock U', []],
  ['AltGr', '+Ctrl +AltRight Q 4s E -AltRight -Ctrl', []],
  ['the keypad, and codes typed on it', 'Numpad1 NumpadAdd +Shift NumpadEnd -Shift +Alt Numpad6 Numpad4 -Alt', []],
  ['corrections', 'Space A 9s Backspace ArrowLeft Home Delete NumpadEnter ArrowLeft', ['Enter', 'Left']],
  ['a release that the lock screen swallowed', '+Meta L 5s H U N Enter', ['Meta+L', 'Enter']],
  ['a held key', '+Ctrl +Z +Z +Z -Z Z -Ctrl', ['Ctrl+Z', 'Ctrl+Z']],
  [
    'shortcuts',
    '+Ctrl +Shift P -Shift Slash Space +Alt Delete -Ctrl F',
    ['Ctrl+Shift+P', 'Ctrl+/', 'Ctrl+Space', 'Ctrl+Alt+Delete', 'Alt+F'],
  ],
])('on Windows, of %s only shortcuts and named keys are stored', (_, words, wanted) => {
  expect(shortcuts(onWindows(words))).toEqual(wanted);
});

test('passwords of other lengths and rhythms leave the same trace', () => {
  const traces = ['A 1s B 1s C', 'A B C D E F G H I J K L M N O P Q R S T U V W X'].map(onWindows);
  expect(traces[0]).toEqual(traces[1]);
  expect(traces[0]).toEqual([
    { from: 0, to: 2 },
    { from: 2, to: 4 },
  ]);
});

/** Puts an osascript on the PATH that runs our script against a small model of AppKit, with a Retina screen. */
function fakeOsascript(trusted, events) {
  const program = `#!${process.execPath}
    let monitor;
    const $ = Object.assign((text) => ({ dataUsingEncoding: () => text }), {
      NSFileHandle: { fileHandleWithStandardOutput: { writeData: (text) => process.stdout.write(text) } },
      NSScreen: { screens: { objectAtIndex: () => ({ backingScaleFactor: 2, frame: { size: { height: 900 } } }) } },
      NSProcessInfo: { processInfo: { systemUptime: 100 } },
      NSDictionary: { dictionaryWithObjectForKey: String },
      AXIsProcessTrustedWithOptions: () => ${trusted},
      NSEvent: { addGlobalMonitorForEventsMatchingMaskHandler: (mask, handler) => (monitor = { mask, handler }) },
      NSTimer: { scheduledTimerWithTimeIntervalRepeatsBlock: (seconds, _, tick) => setInterval(tick, seconds * 1000) },
      NSApplication: { sharedApplication: { setActivationPolicy() {}, get run() {
        for (const event of ${JSON.stringify(events)})
          if (monitor.mask & (1 << event.type)) monitor.handler({ timestamp: 100, ...event });
      } } },
    });
    new Function('$', 'ObjC', process.argv.at(-1))($, { import() {}, unwrap: (value) => value });`;
  chmodSync(write('mac/osascript', program), 0o755);
  vi.stubEnv('PATH', at('mac') + path.delimiter + process.env.PATH);
}

test.skipIf(process.platform === 'win32')(
  'on macOS, Option types, clicks are in pixels, and only keys need a permission',
  async () => {
    const [shift, option, command, keypad] = [17, 19, 20, 21].map((bit) => 1 << bit);
    const key = (keyCode, text, modifierFlags, isARepeat) => ({
      type: 10,
      keyCode,
      charactersIgnoringModifiers: text,
      modifierFlags,
      isARepeat,
    });
    const events = [
      ...[key(37, 'l', option), key(37, 'l', option | shift), key(49, ' ', option), key(83, '1', keypad)],
      ...[key(13, 'z', command | shift), key(13, 'z', command | shift, true), key(123, '\uF702', option | keypad)],
      { type: 3, buttonNumber: 1, locationInWindow: { x: 10.5, y: 800 } },
    ];
    const heard = async (keys) => {
      const inputs = [];
      const hook = await hookMacos(keys, (time, input) => inputs.push([time, input]));
      await until(() => inputs.at(-1)?.[1].button);
      hook.close();
      return stored(inputs);
    };
    fakeOsascript(true, events);
    expect(shortcuts(await heard(true))).toEqual(['Shift+Meta+Z', 'Alt+Left']);
    fakeOsascript(false, events);
    expect(await heard(false)).toMatchObject([{ x: 21, y: 200, button: 'right' }]);
    await expect(heard(true)).rejects.toThrow(/allow your terminal Accessibility/);
    vi.unstubAllEnvs();
  },
);
