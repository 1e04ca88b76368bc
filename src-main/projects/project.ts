import { EventEmitter } from 'node:events';
import { EMPTY_DOCUMENT, type ProjectDocument } from '#core/project/document';
import { History, type Change } from '#core/project/history';
import { filesOfDocument, filesOfStates } from '#core/project/items';
import type { ExportChoice, Manifest } from '#core/project/manifest';
import { InputError } from '#core/runtime/errors';
import type { Runner } from '../jobs/runner';
import { Autosave } from './autosave';
import { ConflictError, ProjectFolder } from './folder';
import { PictureStore } from './picture-store';

/** An open project: its document with undo and redo, its pictures, and the saving of both. */
export class Project extends EventEmitter<{ change: []; saveState: [] }> {
  readonly history: History<ProjectDocument>;
  readonly pictures: PictureStore;
  readonly autosave = new Autosave(
    () => this.save(),
    () => this.emit('saveState'),
  );
  exporting: ExportChoice | undefined;
  /** Files that were written while it has been open. Those that only undo needed go when it closes. */
  private readonly written = new Set<string>();
  private straysRemoved = false;

  private constructor(
    folder: ProjectFolder,
    manifest: Manifest,
    readonly runner: Runner,
    memoryBytes?: number,
  ) {
    super();
    this.history = new History(manifest.document);
    this.exporting = manifest.exporting;
    this.pictures = new PictureStore(folder, runner, () => filesOfStates(this.history.states), memoryBytes);
    this.pictures.adopt(manifest);
  }

  /** Writes nothing. `memoryBytes` is how much its pictures may take, beyond those that are not saved yet. */
  static async open(path: string, runner: Runner, memoryBytes?: number): Promise<Project> {
    const folder = ProjectFolder.at(path);
    return new Project(folder, await folder.readManifest(), runner, memoryBytes);
  }

  static async create(path: string, runner: Runner): Promise<Project> {
    const folder = ProjectFolder.at(path);
    const manifest = { document: EMPTY_DOCUMENT, patches: {} };
    await folder.create();
    await folder.writeManifest(manifest);
    return new Project(folder, manifest, runner);
  }

  get document(): ProjectDocument {
    return this.history.present;
  }

  get folder(): ProjectFolder {
    return this.pictures.folder;
  }

  /** Without a `change`, the new document takes the place of the present one. The same one is no undo step either. */
  update(document: ProjectDocument, change?: Change): void {
    if (change && document !== this.document) this.history.record(document, change);
    else this.history.amend(document);
    this.changed();
  }

  rememberExport(choice: ExportChoice): void {
    if (choice.target === this.exporting?.target && !choice.weights === !this.exporting?.weights) return;
    this.exporting = choice;
    this.changed();
  }

  undo(): void {
    this.history.undo();
    this.changed();
  }

  redo(): void {
    this.history.redo();
    this.changed();
  }

  /** Takes in what another window or command has saved, as an undo step, unless there are unsaved edits here. */
  async catchUp(): Promise<void> {
    // Also before waiting for its turn, as a save of a large picture takes seconds.
    if (this.autosave.state.status !== 'saved') return;
    await this.autosave.exclusively(async () => {
      const problem = await this.folder.checkUnchanged().catch((error: unknown) => error);
      if (!(problem instanceof ConflictError)) return;
      const folder = ProjectFolder.at(this.folder.path);
      const manifest = await folder.readManifest().catch(() => undefined);
      if (!manifest || this.autosave.state.status !== 'saved') return;
      this.pictures.folder = folder;
      this.pictures.adopt(manifest);
      this.exporting = manifest.exporting;
      // The other process's undo may need these files now, so they are not removed on closing.
      this.written.clear();
      this.history.record(manifest.document, { label: 'Changes from outside' });
      this.emit('change');
    });
  }

  /** Carries on in the folder that the project was moved to while it was open, and saves the edits since then there. */
  async relocate(path: string): Promise<void> {
    await this.autosave.exclusively(async () => {
      const folder = await this.folder.foundAt(path);
      if (!folder) {
        throw new InputError(
          `${path} is not "${this.folder.name}" as it was last saved. Choose the folder that was moved, or save elsewhere.`,
        );
      }
      this.pictures.folder = folder;
    });
    this.changed();
    // A failure shows in the state of the save.
    await this.autosave.flush().catch(() => {});
  }

  /** Carries on in a new folder, with undo intact. The old one stays as it was last saved. */
  async saveAs(path: string): Promise<void> {
    await this.autosave.flush().catch(() => {});
    await this.autosave.exclusively(async () => {
      const folder = ProjectFolder.at(path);
      await folder.create();
      const old = this.folder;
      // Pictures that are not in memory are only in the old folder, whatever it is now called.
      this.pictures.folder = (await old.findRenamed()) ?? old;
      try {
        for (const file of await this.pictures.moveTo(folder)) this.written.add(file);
      } catch (error) {
        this.pictures.folder = old;
        throw error;
      }
    });
    this.changed();
    await this.autosave.flush();
  }

  /** Deletes the masks and results that no step, undo or redo needs, and gives the bytes freed. */
  async clearUnused(): Promise<number> {
    // Saving also brings the last good save up to date, which might need what is about to go.
    this.autosave.changed();
    await this.autosave.flush();
    const ours = (await this.folder.list()).filter((file) => /^(masks|results)\/[0-9a-f]{24}\.\w+$/.test(file));
    return this.removeUnless(ours, () => this.pictures.needed());
  }

  /** Rejects, and stays open, if the last edits cannot be saved. */
  async close(): Promise<void> {
    await this.autosave.finish();
    const kept = new Set(this.pictures.withBases(filesOfDocument(this.document)));
    const leftovers = [...this.written].filter((file) => !kept.has(file));
    this.written.clear();
    // Everything is saved, and a leftover only takes space.
    if (leftovers.length > 0) await this.removeUnless(leftovers, () => []).catch(() => {});
  }

  private changed(): void {
    this.pictures.onDocumentChange(this.document);
    this.autosave.changed();
    this.emit('change');
  }

  private async save(): Promise<void> {
    const { document, folder, pictures } = this;
    const files = filesOfDocument(document);
    const write = (needed: Iterable<string>) => pictures.save(needed, (file) => this.written.add(file));
    await pictures.holding(async (hold) => {
      files.forEach((file) => hold.add(file));
      await folder.checkUnchanged();
      if (!this.straysRemoved) await folder.removeStrays();
      this.straysRemoved = true;
      await write(files);
      await folder.writeManifest(
        { document, patches: pictures.deltasFor(files), exporting: this.exporting },
        async () => {
          await pictures.recheck(files);
          await write(files);
        },
      );
    });
    // What only undo needs is written too, so that it need not stay in memory.
    await write(filesOfStates(this.history.states));
  }

  private removeUnless(files: string[], needed: () => string[]): Promise<number> {
    const remove = async () => {
      const kept = new Set(needed());
      // All start in one turn of the event loop, so that no edit can come to need a file between the check and its removal.
      const sizes = await Promise.all(
        files.filter((file) => !kept.has(file)).map((file) => this.pictures.remove(file)),
      );
      return sizes.reduce((sum, size) => sum + size, 0);
    };
    return this.autosave.exclusively(() => this.folder.whileUnchanged(remove));
  }
}
