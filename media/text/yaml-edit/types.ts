export type DataPath = readonly (string | number)[];

/** One change to a YAML or JSON file's data. */
export type YamlEdit =
  | { kind: 'set'; path: DataPath; value: unknown }
  /** The path ends in the index that the new item will have. */
  | { kind: 'insert'; path: DataPath; value: unknown }
  | { kind: 'remove'; path: DataPath }
  /** Removes a key whose value is empty, unless a comment would go with it. */
  | { kind: 'prune'; path: DataPath }
  /** Swaps an item with the next one. */
  | { kind: 'swap'; path: DataPath }
  /** Makes a value the only item of a list, or with `key` the only value of a map. */
  | { kind: 'wrap'; path: DataPath; key?: string };

/** Text to put in place of the characters `from` up to `to`. */
export type Splice = [from: number, to: number, text: string];
