/** Part of every step's key, and so of each output's stamp. Raise it when the same plan would give other frames or audio. */
export const engineVersion = 3;

/** Part of the key of each cached measurement. Raise it when a source would give other facts. No output is made again for it. */
export const factsVersion = 5;
