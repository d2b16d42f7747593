import { parsedField, quote, suggest, Unreadable } from '../../../fields/index.js';

// Keys as people, Playwright and the DOM spell them, read as a pointer track names them.

/** Each name with its other spellings. The modifiers are in a track's order. */
const modifiers = {
  Mod: 'controlormeta cmdorctrl commandorcontrol',
  Ctrl: 'control ctl ⌃',
  Alt: 'option opt ⌥',
  Shift: '⇧',
  Meta: 'cmd command super win windows ⌘',
};
const namedKeys = {
  ...{ Enter: 'return ↵ ⏎', Tab: '⇥', Escape: 'esc', Space: 'spacebar', Backspace: '⌫', Delete: 'del ⌦' },
  ...{ Left: 'arrowleft leftarrow ←', Right: 'arrowright rightarrow →' },
  ...{ Up: 'arrowup uparrow ↑', Down: 'arrowdown downarrow ↓' },
  ...{ Home: '', End: '', PageUp: 'pgup', PageDown: 'pgdn', Insert: 'ins' },
};
const signs = { '+': 'plus', '-': 'minus', '=': 'equal', ',': 'comma', '.': 'period', '/': 'slash', '\\': 'backslash' };

const bySpelling = (table: Record<string, string>): Map<string, string> =>
  new Map(
    Object.entries(table).flatMap(([name, others]) =>
      [name.toLowerCase(), ...(others.match(/\S+/g) ?? [])].map((spelling) => [spelling, name] as const),
    ),
  );
const [modifierNames, keyNames] = [bySpelling(modifiers), bySpelling({ ...namedKeys, ...signs })];

function keyNamed(written: string): string | undefined {
  const bare = written.length > 1 ? written.toLowerCase().replace(/[ _]/g, '') : written;
  return keyNames.get(bare) ?? /^(?:key(?=[a-z]$)|digit(?=\d$))?([!-~]|f[1-9]|f1[0-2])$/.exec(bare)?.[1]?.toUpperCase();
}

function unknownKey(written: string, isLast: boolean): string {
  if (!isLast) return `where ${quote(written)} is no modifier. ${suggest(written, [...Object.keys(modifiers), 'Cmd'])}`;
  if (modifierNames.has(written.toLowerCase())) return 'which has only modifiers. Add a key, as in Shift+Tab.';
  if ([...written].length === 1) return 'which has no key on a US keyboard. Use "type" for it.';
  const several = written.split(/[\s,]+/);
  if (several.length > 1 && several.every(keyNamed))
    return `which is several keys. Write them as a list: [${several.join(', ')}].`;
  return `where ${quote(written)} is no key. ${suggest(written, [...Object.keys(namedKeys), 'a letter', 'F1 to F12'])} For text, use "type".`;
}

function readChord(written: string): string[] | undefined {
  if (written === '') return undefined;
  // A sign that follows a separator is the key, as in Ctrl++.
  const parts = written.replace(/([⌃⌥⇧⌘])(?![+-].)\s*(?=.)/g, '$1+').split(/(?<=[^\s+-])\s*[+-]\s*(?=\S)/);
  const names = parts.map((part, index) => {
    const isLast = index === parts.length - 1;
    const name = isLast ? keyNamed(part) : modifierNames.get(part.toLowerCase());
    if (name === undefined) throw new Unreadable(unknownKey(part, isLast));
    return name;
  });
  return [...Object.keys(modifiers).filter((name) => names.includes(name)), ...names.slice(-1)];
}

export const chord = parsedField('Name a key, such as Enter or Ctrl+K. Put a sign such as "#" in quotes.', readChord);
