import { chmod, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { badInput, ScreencastError } from '../../media/errors.js';
import { fileRevision, statIfThere, writeAtomic } from '../../media/files/index.js';
import { hashBytes } from '../../media/hash.js';
import { limits } from '../../media/limits.js';
import { readTextBytes, rewriteText } from '../../media/text/decode.js';
import { editYaml } from '../../media/text/yaml-edit/edit.js';
import { captionClips, openClips, withSentences } from '../analysis/index.js';
import { hasMadeCaptions } from '../edits/index.js';
import { type Clip, type ClipSpec, isScripted } from '../model/index.js';
import { loadProject, type Project } from '../project/load.js';
import type { Session } from '../runtime/index.js';
import { addableFiles } from './addable-files.js';
import { editsFor } from './changes/edits.js';
import type { ProjectChange } from './changes/schema.js';

/** One content of the project's file, with what it means or why it cannot be used. */
export interface Snapshot {
  bytes: Buffer;
  revision: string;
  /** The files that it names, itself included. */
  inputs: string[];
  opened?: { project: Project; clips: Clip[] };
  problem?: string;
}

const historyLength = 500;

/** The project's file, as the editor reads and changes it. The history holds whole contents, so undoing gives the same bytes. */
export class ProjectFile {
  current: Snapshot = { bytes: Buffer.alloc(0), revision: '', inputs: [] };
  readonly file: string;
  private past: Buffer[] = [];
  private future: Buffer[] = [];
  private lastValid: Buffer | undefined;
  private inputStates = '';
  private readonly session: Session;
  private readonly inTurn = pLimit(1);

  constructor(file: string, session: Session) {
    this.file = file;
    this.session = session;
  }

  get history(): { canUndo: boolean; canRedo: boolean } {
    return { canUndo: this.past.length > 0, canRedo: this.future.length > 0 };
  }

  /** Reads the file again, if it or a file that it names has changed. */
  refresh(): Promise<void> {
    return this.inTurn(() => this.reread());
  }

  /** Opens the clips again if a build may have changed them, with a script's new take or with words that it recognised. */
  reopenTakes(): Promise<void> {
    if (this.current.opened?.project.job.clips.some((spec) => isScripted(spec) || hasMadeCaptions(spec))) {
      this.session.opened?.clear();
      this.inputStates = 'stale';
    }
    return this.refresh();
  }

  /** Makes a change and saves it, unless the file is no longer at `revision`, or would not be valid. */
  apply(change: ProjectChange, revision: string): Promise<void> {
    return this.inTurn(async () => {
      await this.reread();
      const { bytes, opened } = this.current;
      if (!opened) throw badInput(`${this.name} has errors, so it is left alone. Mend it in a text editor.`);
      if (revision !== this.current.revision) throw this.conflict();
      const { project, clips } = opened;
      if (change.kind === 'undo' || change.kind === 'redo') {
        const [from, to] = change.kind === 'undo' ? [this.past, this.future] : [this.future, this.past];
        const wanted = from.at(-1);
        if (!wanted) return;
        await this.save(wanted);
        from.pop();
        to.push(bytes);
        return;
      }
      await this.refuseOutsiders(change, project);
      const changed = await rewriteText(bytes, this.file, project, (text) =>
        editYaml(text, editsFor(change, project, clips)),
      );
      if (changed.equals(bytes)) return;
      await this.save(changed);
      this.remember(bytes);
    });
  }

  private get name(): string {
    return path.basename(this.file);
  }

  private conflict(): ScreencastError {
    return badInput(
      `${this.name} was changed elsewhere just now, so this change was not made. Make it again if it still applies.`,
    );
  }

  private async refuseOutsiders(change: ProjectChange, { outputFolder }: Project): Promise<void> {
    const named =
      change.kind === 'add-file' ? change.file : change.kind === 'set' && change.key === 'captions' && change.value;
    if (change.kind !== 'add-file' && (!named || named === 'auto')) return;
    if (
      !Object.values(await addableFiles(path.dirname(this.file), outputFolder))
        .flat()
        .includes(named)
    )
      throw badInput(
        "Only a file under the project's folder can be added here. Move it there, or name it in a text editor.",
      );
  }

  private remember(bytes: Buffer): void {
    [this.past, this.future] = [[...this.past, bytes].slice(-historyLength), []];
  }

  private async load(read: () => Promise<Buffer>): Promise<Snapshot> {
    const snapshot: Snapshot = { bytes: Buffer.alloc(0), revision: '', inputs: [this.file] };
    try {
      snapshot.bytes = await read();
      snapshot.revision = hashBytes(snapshot.bytes);
      const project = await loadProject(this.file, snapshot, this.session, (input) => snapshot.inputs.push(input));
      const opened = await openClips(await this.spoken(project.job.clips), this.session);
      const clips = await captionClips(opened, { ...project.job.speech, recall: true }, this.session);
      return { ...snapshot, opened: { project, clips } };
    } catch (error) {
      if (!(error instanceof ScreencastError)) throw error;
      return { ...snapshot, problem: error.message };
    }
  }

  /** Without its voice, as when offline, a project can still be edited. Its lengths are then estimates. */
  private spoken(specs: readonly ClipSpec[]): Promise<readonly ClipSpec[]> {
    return withSentences(specs, this.session, 'speak').catch((error: unknown) => {
      if (!(error instanceof ScreencastError) || error.code === 'interrupted') throw error;
      this.session.note(`${error.message} Until then, the lengths of new sentences are estimates.`);
      return specs;
    });
  }

  private read(): Promise<Buffer> {
    return readTextBytes(this.file, limits.documentBytes);
  }

  private async statesOf({ inputs }: Snapshot): Promise<string> {
    const found = await Promise.all(inputs.filter((input) => input !== this.file).map(statIfThere));
    return found.map((stats) => stats && fileRevision(stats)).join();
  }

  private async adopt(snapshot: Snapshot): Promise<void> {
    this.inputStates = await this.statesOf(snapshot);
    this.current = snapshot;
    if (snapshot.opened) this.lastValid = snapshot.bytes;
  }

  private async reread(): Promise<void> {
    const sameBytes = await this.read().then(
      (bytes) => hashBytes(bytes) === this.current.revision,
      () => false,
    );
    if (sameBytes && this.inputStates === (await this.statesOf(this.current))) return;
    const snapshot = await this.load(() => this.read());
    // A change from a text editor is a step of the history like any other, so no undo can drop it unseen.
    if (snapshot.opened && this.lastValid && !this.lastValid.equals(snapshot.bytes)) this.remember(this.lastValid);
    await this.adopt(snapshot);
  }

  private async save(bytes: Buffer): Promise<void> {
    const snapshot = await this.load(async () => bytes);
    if (snapshot.problem) throw badInput(snapshot.problem);
    await writeAtomic(this.file, async (temporary) => {
      await writeFile(temporary, bytes);
      await chmod(temporary, (await stat(this.file)).mode);
      // Checking the change took time, in which a text editor may have saved.
      if (!(await this.read()).equals(this.current.bytes)) throw this.conflict();
    });
    await this.adopt(snapshot);
  }
}
