/** Some files of a repository on Hugging Face. */
export interface Model {
  /** What messages and `cache info` call it. */
  name: string;
  /** Such as `openai/whisper-base`. */
  repo: string;
  /** A commit, a branch or a tag. A branch is not looked at again once its files are here. */
  revision: string;
  /** Paths in the repository, with forward slashes. */
  files: readonly string[];
}

/** What the hub says of a file. */
export interface RemoteFile {
  file: string;
  commit: string;
  checksum: string;
  bytes: number;
}

export const isCommit = (revision: string): boolean => /^[0-9a-f]{40}$/.test(revision);

export interface FetchOptions {
  signal?: AbortSignal;
  /** Called before a download, with its size and whether it replaces a damaged file. */
  onStart?: (download: { bytes: number; damaged: boolean }) => void;
  /** Gets bytes, and only during a download. */
  onProgress?: (done: number, total: number) => void;
}
