import { setTimeout as sleep } from 'node:timers/promises';
import { isChecksum } from './checksum.js';
import { Connection, header, type Reply } from './connection.js';
import { HubFault, ModelNotFoundError } from './failures.js';
import { isCommit, type Model, type RemoteFile } from './model.js';
import { fileUrl } from './settings.js';

/** Milliseconds before each further try. */
const retryDelays = [100, 1000];

/** Tries again after a passing fault. The count starts over whenever `reached` is higher than before. */
export async function retrying<T>(work: () => Promise<T>, signal?: AbortSignal, reached = () => 0): Promise<T> {
  let [failures, furthest] = [0, reached()];
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (reached() > furthest) [failures, furthest] = [0, reached()];
      const delay = retryDelays[failures++];
      if (!(error instanceof HubFault && error.transient) || delay === undefined) throw error;
      await sleep(delay, undefined, { signal });
    }
  }
}

function refusal({ host }: URL, { statusCode }: Reply): HubFault {
  const answer = `${host} answered ${statusCode}`;
  if (statusCode === 401 || statusCode === 403)
    return new HubFault(`${answer}, which refuses access. Check HF_TOKEN or your saved token, and any proxy.`);
  const fix = statusCode === 429 ? 'It limits how much you may ask: wait, or set HF_TOKEN.' : 'Try again later.';
  return new HubFault(`${answer}. ${fix}`, { transient: statusCode === 429 || statusCode >= 500 });
}

async function describe(connection: Connection, model: Model, file: string): Promise<RemoteFile> {
  const url = fileUrl(model.repo, model.revision, file);
  let [commit, etag, size]: (string | undefined)[] = [];
  for await (const reply of connection.follow('HEAD', url)) {
    if (reply.statusCode === 404) throw new ModelNotFoundError(model, file);
    if (reply.statusCode >= 400) throw refusal(url, reply);
    // The hub's redirect describes the file. The ETag of the storage behind it is another hash.
    const direct = reply.statusCode === 200;
    commit ??= header(reply, 'x-repo-commit');
    etag ??= header(reply, 'x-linked-etag') ?? (direct ? header(reply, 'etag') : undefined);
    size ??= header(reply, 'x-linked-size') ?? (direct ? header(reply, 'content-length') : undefined);
    if (etag && size) break;
  }
  const checksum = etag?.replace(/^W\/|"/g, '') ?? '';
  if (!isChecksum(checksum) || !/^\d+$/.test(size ?? ''))
    throw new HubFault(
      `${url.host} gave no checksum and size for ${file}. Check HF_ENDPOINT, and whether the network wants you to sign in.`,
    );
  const resolved = commit && isCommit(commit) && !isCommit(model.revision) ? commit : model.revision;
  return { file, commit: resolved, checksum, bytes: Number(size) };
}

/** Asks the hub about each file, all at one commit even if the branch moves meanwhile. */
export async function describeFiles(model: Model, signal?: AbortSignal): Promise<RemoteFile[]> {
  const connection = new Connection('HF_HUB_ETAG_TIMEOUT', signal);
  const described: RemoteFile[] = [];
  try {
    for (const file of model.files) {
      const revision = described[0]?.commit ?? model.revision;
      described.push(await retrying(() => describe(connection, { ...model, revision }, file), signal));
    }
    return described;
  } finally {
    await connection.close();
  }
}

/** The file's content from byte `from` on, as blocks with their positions. A server may start over at 0. */
export async function* readRemote(
  repo: string,
  { commit, file, bytes }: RemoteFile,
  from: number,
  signal?: AbortSignal,
): AsyncGenerator<[block: Buffer, position: number]> {
  const url = fileUrl(repo, commit, file);
  const connection = new Connection('HF_HUB_DOWNLOAD_TIMEOUT', signal);
  let position = from;
  try {
    for await (const reply of connection.follow('GET', url, from > 0 ? { range: `bytes=${from}-` } : {})) {
      if (reply.statusCode >= 400) throw refusal(url, reply);
      if (reply.statusCode >= 300) continue;
      if (reply.statusCode !== 206) position = 0;
      for await (const block of reply.body as AsyncIterable<Buffer>) {
        yield [block, position];
        position += block.length;
        // What is longer than the hub said fails its checksum, and must not fill the disk first.
        if (position > bytes) return;
      }
    }
    if (position < bytes)
      throw new HubFault(`${url.host} sent only part of ${file}. Run again to continue.`, { transient: true });
  } catch (error) {
    throw error instanceof HubFault ? error : connection.fault(url, error);
  } finally {
    await connection.close();
  }
}
