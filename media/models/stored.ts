import { lstat, rmdir } from 'node:fs/promises';
import path from 'node:path';
import { isInside, remove } from '../files/index.js';
import { namesIn, ownFolder, partialFolder, snapshotFolder } from './layout.js';
import { listPartials } from './partial.js';
import { readReceipt } from './receipts.js';
import { modelsFolder } from './settings.js';

interface Stored {
  name: string;
  repo: string;
  folder: string;
  bytes: number;
  complete: boolean;
}

/** A model's file that we downloaded or began to, with all that is on disk for it. */
interface OwnFile extends Stored {
  paths: string[];
  receipt: string;
}

async function ownFiles(repo: string): Promise<OwnFile[]> {
  const files = [];
  for (const entry of await namesIn(ownFolder(repo))) {
    const source = path.join(ownFolder(repo), entry);
    const receipt = entry.endsWith('.json') ? await readReceipt(source) : undefined;
    if (typeof receipt !== 'object') continue;
    const folder = snapshotFolder(repo, receipt.commit);
    const [target, partials] = [path.join(folder, receipt.file), partialFolder(repo, receipt.checksum)];
    const found = await lstat(target).catch(() => undefined);
    // A link in its place is another tool's.
    const bytes = found?.isFile() ? found.size : ((await listPartials(partials))[0]?.bytes ?? 0);
    const paths = found?.isSymbolicLink() ? [partials] : [partials, target];
    files.push({ name: receipt.name, repo, folder, bytes, complete: Boolean(found), paths, receipt: source });
  }
  return files;
}

async function allOwnFiles(): Promise<OwnFile[]> {
  const repos = (await namesIn(modelsFolder())).flatMap((name) => /^models--(.+)/.exec(name)?.[1] ?? []);
  return (await Promise.all(repos.map((name) => ownFiles(name.replaceAll('--', '/'))))).flat();
}

function byModel(files: OwnFile[]): Stored[] {
  const models = new Map<string, Stored>();
  for (const { name, repo, folder, bytes, complete } of files) {
    const model = models.get(`${name} ${folder}`) ?? { name, repo, folder, bytes: 0, complete: true };
    models.set(`${name} ${folder}`, { ...model, bytes: model.bytes + bytes, complete: model.complete && complete });
  }
  return [...models.values()].filter(({ bytes }) => bytes > 0).sort((a, b) => a.name.localeCompare(b.name));
}

/** The models that we downloaded. Other tools' files in the same cache are left out. */
export async function listModels(): Promise<Stored[]> {
  return byModel(await allOwnFiles());
}

async function removeEmptyParents(file: string): Promise<void> {
  const root = modelsFolder();
  for (let folder = path.dirname(file); folder !== root && isInside(root, folder); folder = path.dirname(folder))
    await rmdir(folder).catch(() => undefined);
}

/** Removes what {@link listModels} lists. A file that cannot be removed keeps its receipt, and so stays listed. */
export async function removeModels(): Promise<void> {
  for (const { paths, receipt } of await allOwnFiles()) {
    await Promise.all(paths.map(remove));
    const left = await Promise.all(paths.map((file) => lstat(file).catch(() => undefined)));
    if (!left.some(Boolean)) await remove(receipt);
    for (const file of paths) await removeEmptyParents(file);
  }
}
