import { type ButtonDown, type HookInput, heldModifiers, type KeyDown, scriptedHook } from './hook.js';

// uiohook cannot be used here: at the first key it waits for a main run loop, which Node does not have. AppKit's monitor
// only listens, so it cannot hold up the keyboard, and it hears nothing while a password field has the focus.
const script = (keys: boolean): string => `
ObjC.import('AppKit');
ObjC.import('ApplicationServices');
const say = (message) => $.NSFileHandle.fileHandleWithStandardOutput.writeData($(JSON.stringify(message) + '\\n').dataUsingEncoding($.NSUTF8StringEncoding));
const app = $.NSApplication.sharedApplication;
app.setActivationPolicy(2);
const screen = $.NSScreen.screens.objectAtIndex(0);
const pixels = (points) => Math.round(points * screen.backingScaleFactor);
const unshifted = (event, flags) => {
  try {
    return ObjC.unwrap(event.charactersByApplyingModifiers(flags & ${flag.Meta}));
  } catch (error) {
    return ObjC.unwrap(event.charactersIgnoringModifiers);
  }
};
const onEvent = (event) => {
  const time = Date.now() / 1000 - ($.NSProcessInfo.processInfo.systemUptime - event.timestamp);
  const [type, flags] = [Number(event.type), Number(event.modifierFlags)];
  if (type !== ${keyDown}) {
    const at = event.locationInWindow;
    say({ time, button: Number(event.buttonNumber), x: pixels(at.x), y: pixels(screen.frame.size.height - at.y) });
  } else if (!event.isARepeat) say({ time, code: Number(event.keyCode), flags, text: unshifted(event, flags) });
};
const trusted = () => $.AXIsProcessTrustedWithOptions($.NSDictionary.dictionaryWithObjectForKey(true, 'AXTrustedCheckOptionPrompt'));
if (${keys} && !trusted()) {
  say({ fault: 'In System Settings, under Privacy & Security, allow your terminal Accessibility, then open it again.' });
} else {
  globalThis.monitor = $.NSEvent.addGlobalMonitorForEventsMatchingMaskHandler(${buttonsMask + (keys ? 2 ** keyDown : 0)}, onEvent);
  $.NSTimer.scheduledTimerWithTimeIntervalRepeatsBlock(1, true, () => say({ ready: true }));
  say({ ready: true });
  app.run;
}`;

/** NSEvent's types and modifier flags. The buttons are the left, the right and the others. */
const keyDown = 10;
const buttonsMask = 2 ** 1 + 2 ** 3 + 2 ** 25;
const flag = { Shift: 1 << 17, Ctrl: 1 << 18, Alt: 1 << 19, Meta: 1 << 20, keypad: 1 << 21 };

const functionKeys = [122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111, 105, 107, 113, 106, 64, 79, 80, 90];
/** By virtual key code, which for these keys is the same in every layout. */
const names: Record<number, string> = {
  ...{ 36: 'Enter', 76: 'Enter', 48: 'Tab', 49: 'Space', 51: 'Backspace', 53: 'Escape', 117: 'Delete' },
  ...{ 115: 'Home', 119: 'End', 116: 'PageUp', 121: 'PageDown', 123: 'Left', 124: 'Right', 125: 'Down', 126: 'Up' },
  ...Object.fromEntries(functionKeys.map((code, index) => [code, `F${index + 1}`])),
};

type MacEvent = { time: number } & (
  | { code: number; flags: number; text?: string }
  | { button: number; x: number; y: number }
);

function readEvent(event: MacEvent): KeyDown | ButtonDown | undefined {
  if ('button' in event) {
    const button = (['left', 'right', 'middle'] as const)[event.button];
    return button && { x: event.x, y: event.y, button };
  }
  const { code, flags, text = '' } = event;
  const [Ctrl, Alt, Shift, Meta] = [flag.Ctrl, flag.Alt, flag.Shift, flag.Meta].map((bit) => (flags & bit) !== 0);
  const character = /^[\p{L}\p{N}\p{P}\p{S}]$/u.test(text) && !(flags & flag.keypad) ? text : undefined;
  return {
    key: names[code] ?? character,
    modifiers: heldModifiers({ Ctrl, Alt, Shift, Meta }),
    composing: Boolean(Alt && !Ctrl && !Meta),
  };
}

export const hookMacos: HookInput = (keys, listener) =>
  scriptedHook<MacEvent>('osascript', ['-l', 'JavaScript', '-e', script(keys)], (event) => {
    const input = readEvent(event);
    if (input) listener(event.time, input);
  });
