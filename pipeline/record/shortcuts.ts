import type { ButtonDown, KeyDown } from '../../media/capture/input/hook.js';
import type { Click, KeyPress, Range } from '../model/index.js';

// All that is stored of the keyboard passes through here. What may be part of a password becomes a range of time.

/** Typing is stored as the blocks of this many seconds in which there was any. */
const typingBlock = 2;

const typesText = (key: string): boolean => [...key].length === 1 || key === 'Space';
/** Among text, these would tell how long it is. */
const movesInText = /^(Left|Right|Home|End|Delete|Insert)$/;

function capName(key: string): string {
  // The capital of some letters is two, as for ß.
  return key.length === 1 && key.toUpperCase().length === 1 ? key.toUpperCase() : key;
}

/** Gives what may be stored of each input, in their order. */
export function inputFilter(): (time: number, input: KeyDown | ButtonDown) => Click | KeyPress | Range | undefined {
  let inText = false;
  let lastBlock: number | undefined;
  return (time, input) => {
    if ('button' in input) {
      inText = false;
      return { time, ...input };
    }
    const { key, modifiers, composing } = input;
    const commands = modifiers.some((each) => each !== 'Shift');
    if (key !== undefined) {
      const edits = key === 'Backspace' || (inText && movesInText.test(key));
      if (typesText(key) ? commands && !composing : commands || !edits) {
        // A shortcut may have pasted or deleted a part, so only these leave the text.
        if (/^(Enter|Tab|Escape)$/.test(key)) inText = false;
        return { time, keys: [...modifiers, capName(key)] };
      }
    }
    inText = true;
    const block = Math.floor(time / typingBlock);
    if (block === lastBlock) return undefined;
    lastBlock = block;
    return { from: block * typingBlock, to: (block + 1) * typingBlock };
  };
}
