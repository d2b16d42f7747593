/** Part of every cache key. Raise it when the same plan would now give other facts, frames or audio. */
export const engineVersion = 3;
