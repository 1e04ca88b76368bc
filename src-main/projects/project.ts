import { EventEmitter } from 'node:events';
import { EMPTY_DOCUMENT, type ProjectDocument } from '#core/project/document';
import { History, type Change } from '#core/project/history';
import { filesOfDocument } from '#core/project/items';
import type { Manifest } from '#core/project/manifest';
import type { Runner } from '../jobs/runner';
import { Autosave } from './autosave';
import { ProjectFolder } from './folder';
import { PictureStore } from './picture-store';

/** An open project: its document with undo and redo, its pictures, and their way to the disk. */
export class Project extends EventEmitter<{ change: []; saveState: [] }> {
  readonly history: History<ProjectDocument>;
  readonly pictures: PictureStore;
  readonly autosave = new Autosave(
    () => this.save(),
    () => this.emit('saveState'),
  );
  /** Files that were written while it has been open. Those that only undo needed go when it closes. */
  private readonly written = new Set<string>();

  private constructor(
    folder: ProjectFolder,
    { document, patches }: Manifest,
    readonly runner: Runner,
  ) {
    super();
    this.history = new History(document);
    this.pictures = new PictureStore(folder, patches, runner, () => this.filesInHistory());
  }

  static async open(path: string, runner: Runner): Promise<Project> {
    const folder = ProjectFolder.at(path);
    return new Project(folder, await folder.readManifest(), runner);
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

  /** Without a `change`, the new document takes the place of the present one in the history. */
  update(document: ProjectDocument, change?: Change): void {
    if (change) this.history.record(document, change);
    else this.history.amend(document);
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

  /** Carries on in a new folder, with undo intact. The old one stays as it was last saved. */
  async saveAs(path: string): Promise<void> {
    await this.autosave.flush().catch(() => {});
    await this.autosave.exclusively(async () => {
      const folder = ProjectFolder.at(path);
      await folder.create();
      const files = this.pictures.withBases(this.filesInHistory());
      await this.pictures.copyTo(folder, files);
      this.pictures.folder = folder;
      files.forEach((file) => this.written.add(file));
    });
    this.changed();
    await this.autosave.flush();
  }

  /** Deletes the masks and results that no step, undo or redo needs, and gives the bytes freed. */
  async clearUnused(): Promise<number> {
    await this.autosave.flush();
    return this.autosave.exclusively(async () => {
      await this.folder.checkUnchanged();
      let freed = 0;
      for (const file of await this.folder.list()) {
        if (!file.startsWith('inputs/') && !this.pictures.isNeeded(file)) freed += await this.pictures.remove(file);
      }
      return freed;
    });
  }

  /** Rejects, and stays open, if the last edits cannot be saved. */
  async close(): Promise<void> {
    await this.autosave.flush();
    const kept = new Set(this.pictures.withBases(filesOfDocument(this.document)));
    const leftovers = [...this.written].filter((file) => !kept.has(file));
    this.written.clear();
    try {
      await this.folder.checkUnchanged();
      for (const file of leftovers) await this.pictures.remove(file);
    } catch {
      // Everything is saved, and a leftover only takes space.
    }
  }

  private changed(): void {
    this.autosave.changed();
    this.emit('change');
  }

  private async save(): Promise<void> {
    const { document, folder, pictures } = this;
    const files = filesOfDocument(document);
    const write = async (needed: Iterable<string>) => {
      for (const file of await pictures.save(needed)) this.written.add(file);
    };
    await pictures.holding(async (hold) => {
      files.forEach((file) => hold.add(file));
      await folder.checkUnchanged();
      await write(files);
    });
    await folder.writeManifest({ document, patches: pictures.patchesFor(files) });
    // What only undo needs is written too, so that it need not stay in memory.
    await write(this.filesInHistory());
  }

  private filesInHistory(): Set<string> {
    const { states } = this.history;
    // States share most of their items, so each is looked at once.
    const inputs = [...new Set(states.flatMap((state) => state.inputs))];
    const steps = [...new Set(states.flatMap((state) => state.steps))];
    return new Set(filesOfDocument({ inputs, steps }));
  }
}
