/** Part of every cache key. Raise it when the same plan would now give other facts, frames or sound. */
export const engineVersion = 1;
