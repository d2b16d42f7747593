// A program of its own, which guard.ts starts. Once its input ends, it clears the leftovers that the last line names.
import { text } from 'node:stream/consumers';
import { isRunning } from '../files/index.js';
import { jsonOrNothing } from '../text/json-line.js';
import { clearLeftovers, type Leftovers } from './leftovers.js';

const lines = (await text(process.stdin)).trim().split('\n');
const leftovers = (jsonOrNothing(lines.at(-1) ?? '') ?? {}) as Leftovers;
const { tree } = leftovers;
// Windows ends a Node program's own children along with it, but not theirs.
if (tree && !isRunning(tree.root)) tree.exited ??= Date.now();
await clearLeftovers(leftovers);
