import names from 'color-name';
import { parsedField } from './basic.js';

const named = new Map(Object.entries(names));

/** Hexadecimal or a name from CSS, read as `#rrggbb`. */
export const colour = parsedField(
  'Write a colour such as "#1d2330", in quotes, or a name such as white.',
  (written) => {
    const channels = named.get(written.toLowerCase())?.map((value) => value.toString(16).padStart(2, '0'));
    const digits = channels?.join('') ?? /^#?([0-9a-f]{6}|[0-9a-f]{3})$/i.exec(written)?.[1];
    return digits && `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
  },
);
