// A program of its own, which guard.ts starts. Once its input ends, it clears the leftovers that the last line names.
import { text } from 'node:stream/consumers';
import { jsonOrNothing } from '../text/json-line.js';
import { clearLeftovers, type Leftovers } from './leftovers.js';

const lines = (await text(process.stdin)).trim().split('\n');
await clearLeftovers((jsonOrNothing(lines.at(-1) ?? '') ?? {}) as Leftovers);
