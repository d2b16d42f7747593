// How users spell values, as zod fields, and what to say when one is wrong. Pure.

export * from './basic.js';
export { colour } from './colour.js';
export { type KeyPath, type KeyProblem, keyName, listOr, parseWith, quote, suggest } from './problems.js';
export { bitrate, channels, frameRate, measure, pixels, sampleRate } from './units.js';
