// Finds a script's targets in a page, and measures them. Each call looks once, and nothing here waits.

export { codeEditors } from './code-editors.js';
export { nearestTexts, whyNot } from './explain.js';
export { findFileField, findSelect, findTarget } from './find.js';
export { type Found, focused, foundOf, type Place } from './found.js';
export { PageReader, type Sighting, type Watch } from './reader.js';
export { type Scroll, scrollBy } from './scroll.js';
