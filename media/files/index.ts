// Paths, atomic writes, scratch files, stamps and the cache.

export { tryWriting, writeAtomic, writeFileAtomic } from './atomic.js';
export * from './cache.js';
export { digestFile, hashFile } from './hash-file.js';
export * from './paths.js';
export { renameOver } from './rename.js';
export { isOrphanedScratch, isRunning, remove, removeStaleScratch, scratchPath } from './scratch.js';
export { shippedFile, vendoredFile, vendoredModule } from './shipped.js';
export { isInside } from './short-path.js';
export { isIntact, readStamp, writeStamp } from './stamp.js';
export { isIntactImage, writeStampedImage } from './stamped-image.js';
export { type Listing, type Walk, walk } from './walk.js';
export { type Watcher, watchPaths } from './watch.js';
export { createWorkspace, withWorkspace } from './workspace.js';
export { beingWritten } from './writers.js';
