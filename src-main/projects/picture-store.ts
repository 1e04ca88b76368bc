import { totalmem } from 'node:os';
import { formatSize, sameSize, type Box } from '#core/numeric/box';
import { withMaps, type Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import type { Overlay } from '#core/image/tiles';
import type { Deltas, ProjectDocument, StoredPicture } from '#core/project/document';
import { filesOfDocument } from '#core/project/items';
import type { Manifest } from '#core/project/manifest';
import { contentOf } from '#core/project/recipe';
import { PICTURE_CACHE } from '#core/runtime/budgets';
import { InputError, messageOf } from '#core/runtime/errors';
import { LruCache } from '#core/runtime/lru-cache';
import type { Runner } from '../jobs/runner';
import type { ProjectFolder } from './folder';
import { DirtyRects, type DirtyRect } from './dirty-rects';
import { UndoEviction } from './undo-eviction';

const MEMORY_BYTES = Math.min(PICTURE_CACHE.bytes, totalmem() * PICTURE_CACHE.fractionOfMemory);

/** When a result is stored as a delta: only its changed box. Otherwise each spot heal would cost a whole photo on disk. */
const DELTA = { minPixels: 2_000_000, maxFraction: 1 / 8, maxChainLength: 100 };

/**
 * A project's pictures by file name. A new one lives in memory until `save` writes it, so it can be shown at once and
 * outlasts a failed save. One that nothing needs, such as a variation that was not picked, is never written.
 */
export class PictureStore {
  readonly dirtyRects = new DirtyRects();
  /** What lies over a preview's raster. */
  readonly overlays = new Map<string, Overlay>();
  private readonly rasters: LruCache<Raster>;
  private readonly undoEviction = new UndoEviction((file) => this.rasters.sizeOf(file));
  private readonly loading = new Map<string, Promise<Raster>>();
  /** The files that are taken to be in the folder. Any other is gone once it leaves memory. */
  private stored = new Set<string>();
  /** The bytes of imports that are yet to be written. */
  private readonly imports = new Map<string, Uint8Array>();
  /** Stored files that could not be decoded. */
  private readonly damaged = new Set<string>();
  /** Stored files that were drawn again. They are written again too, which repairs damage that has not been noticed. */
  private readonly redrawn = new Set<string>();
  private readonly held = new Set<Set<string>>();
  private readonly deltas = new Map<string, Deltas[string]>();

  constructor(
    public folder: ProjectFolder,
    private readonly runner: Runner,
    /** The files that the document, undo or redo name. */
    private readonly inUse: () => Iterable<string>,
    memoryBytes = MEMORY_BYTES,
  ) {
    this.rasters = new LruCache(memoryBytes, { pinned: () => this.unsaved() });
  }

  /** Records the files and deltas of a manifest that was read from the folder. */
  adopt({ document, patches }: Manifest): void {
    for (const [file, delta] of Object.entries(patches)) this.deltas.set(file, delta);
    for (const file of this.withBases(filesOfDocument(document))) this.stored.add(file);
    this.onDocumentChange(document);
  }

  /** Call it when the document changes. Pictures that it superseded are evicted once they are saved or not needed. */
  onDocumentChange(document: ProjectDocument): void {
    this.undoEviction.update(document);
    this.evictSuperseded();
  }

  /** Whether it can still be shown. */
  has(file: string): boolean {
    return this.withBases([file]).every((part) => this.stored.has(part) || this.rasters.has(part));
  }

  /** Those of the files and their bases that are not in memory, and are missing from the folder or damaged there. */
  async lost(files: Iterable<string>): Promise<string[]> {
    const all = this.withBases(files);
    const lacking = new Set(await this.folder.lacking(all));
    return all.filter((file) => (lacking.has(file) || this.damaged.has(file)) && !this.rasters.has(file));
  }

  async load(file: string): Promise<Raster> {
    const ready = this.rasters.get(file) ?? this.loading.get(file);
    if (ready) return ready;
    const loading = this.read(file).finally(() => this.loading.delete(file));
    this.loading.set(file, loading);
    const raster = await loading;
    this.rasters.set(file, raster);
    return raster;
  }

  async loadPicture(stored: StoredPicture): Promise<Picture> {
    const { file, role, maps } = stored;
    const reading = Object.entries(maps ?? {}).map(async ([role, map]) => [role, await this.load(map)] as const);
    const [lead, loaded] = await Promise.all([this.load(file), Promise.all(reading)]);
    if (!sameSize(lead, stored)) {
      const sizes = `${formatSize(lead)}, but the project expects ${formatSize(stored)}`;
      throw new InputError(`${file} is ${sizes}. Put the original back, and import the new picture instead.`);
    }
    return { ...withMaps(lead, loaded, role), key: contentOf(stored) };
  }

  /** Runs `action`, and keeps what it adds with `hold` in memory until it has had the chance to use it in an edit. */
  async holding<Value>(action: (hold: Set<string>) => Promise<Value>): Promise<Value> {
    const hold = new Set<string>();
    this.held.add(hold);
    try {
      return await action(hold);
    } finally {
      this.held.delete(hold);
    }
  }

  /** It is written even if a file has its name, which mends one that was damaged. */
  addImport(file: string, bytes: Uint8Array, raster: Raster, hold?: Set<string>): void {
    hold?.add(file);
    this.stored.delete(file);
    this.imports.set(file, bytes);
    this.rasters.set(file, raster);
  }

  /** Names a mask or a result by its content. */
  async add(subfolder: 'masks' | 'results', raster: Raster, hold: Set<string>, dirty?: DirtyRect): Promise<string> {
    const delta = dirty && this.suitsDelta(raster, dirty) ? { over: dirty.base, part: dirty.box } : undefined;
    if (delta) hold.add(delta.over);
    const file = `${subfolder}/${await this.runner.run('fingerprint', { raster, delta })}`;
    hold.add(file);
    const isThere =
      this.stored.has(file) && !this.damaged.has(file) && (await this.folder.has(file).catch(() => false));
    if (isThere) this.redrawn.add(file);
    else this.stored.delete(file);
    if (delta) this.deltas.set(file, { over: delta.over, ...delta.part });
    if (dirty) this.dirtyRects.add(file, dirty);
    this.rasters.set(file, raster);
    return file;
  }

  /** A picture only to look at, such as a preview. `name` lies outside the project's subfolders. */
  show(name: string, raster: Raster, dirty?: DirtyRect, overlay?: Overlay): void {
    if (dirty) this.dirtyRects.add(name, dirty);
    if (overlay) this.overlays.set(name, overlay);
    this.rasters.set(name, raster);
  }

  forget(name: string): void {
    this.rasters.delete(name);
    this.overlays.delete(name);
  }

  /** These files, and the bases of those that are deltas, recursively. */
  withBases(files: Iterable<string>): string[] {
    const all = new Set(files);
    for (const file of all) {
      const delta = this.deltas.get(file);
      if (delta) all.add(delta.over);
    }
    return [...all];
  }

  /** All that the history or a job in progress needs. */
  needed(): string[] {
    return this.withBases([...this.inUse(), ...[...this.held].flatMap((hold) => [...hold])]);
  }

  deltasFor(files: Iterable<string>): Deltas {
    const needed = new Set(this.withBases(files));
    return Object.fromEntries([...this.deltas].filter(([file]) => needed.has(file)).sort());
  }

  /** Writes those of the files that are only in memory, and tells `onNew` of each that was new to the folder. */
  async save(files: Iterable<string>, onNew?: (file: string) => void): Promise<void> {
    for (const file of this.withBases(files)) {
      // One that has left memory was dropped from the history while others were being written.
      const raster = (!this.stored.has(file) || this.redrawn.has(file)) && this.rasters.get(file);
      if (!raster) continue;
      const isNew = !(await this.folder.has(file));
      await this.folder.write(file, await this.bytesOf(file, raster));
      if (isNew) onNew?.(file);
      this.stored.add(file);
      for (const pending of [this.imports, this.damaged, this.redrawn]) pending.delete(file);
      this.evictSuperseded();
    }
  }

  /** Notices which of the files were taken from the folder, so that `save` writes them again while it can. */
  async recheck(files: Iterable<string>): Promise<void> {
    const lacking = await this.folder.lacking(this.withBases(files));
    for (const file of lacking) if (this.rasters.has(file)) this.stored.delete(file);
  }

  /** Copies all that is needed to a new folder, and carries on there. What is missing here stays missing there. */
  async moveTo(folder: ProjectFolder): Promise<string[]> {
    const copied = new Set<string>();
    try {
      // A drawing may finish meanwhile, and need more.
      for (let more; (more = this.needed().filter((file) => !copied.has(file))).length > 0;) {
        for (const file of more) {
          copied.add(file);
          await this.copy(file, folder);
        }
      }
    } catch (error) {
      await folder.rollBack(copied).catch(() => {});
      throw error;
    }
    this.folder = folder;
    this.stored = copied;
    copied.forEach((file) => this.imports.delete(file));
    return [...copied];
  }

  /** Takes a file off the disk, and gives its size. */
  remove(file: string): Promise<number> {
    this.stored.delete(file);
    return this.folder.remove(file);
  }

  private unsaved(): string[] {
    return this.needed().filter((file) => !this.stored.has(file));
  }

  private evictSuperseded(): void {
    let unsaved: Set<string> | undefined;
    this.undoEviction.evict((file) => {
      const mayGo = this.stored.has(file) || !(unsaved ??= new Set(this.unsaved())).has(file);
      if (mayGo) this.rasters.delete(file);
      return mayGo;
    });
  }

  private async copy(file: string, to: ProjectFolder): Promise<void> {
    const raster = this.rasters.get(file);
    if (this.stored.has(file) && (await this.folder.has(file))) await to.write(file, await this.folder.read(file));
    else if (raster) await to.write(file, await this.bytesOf(file, raster));
  }

  /** An input whose own bytes are gone is rescued as a lossless copy of its pixels. */
  private async bytesOf(file: string, raster: Raster): Promise<Uint8Array> {
    return this.imports.get(file) ?? this.runner.run('encodeForProject', { raster, part: this.deltas.get(file) });
  }

  private async read(file: string): Promise<Raster> {
    if (!this.has(file)) throw new InputError('That preview is no longer in memory. Draw it again.');
    const deltas: { raster: Raster; at: Box; name: string }[] = [];
    let name = file;
    for (let at; (at = this.deltas.get(name)) && !this.rasters.has(name); name = at.over) {
      deltas.unshift({ raster: await this.decode(name), at, name });
    }
    if (deltas.length === 0) return this.decode(file);
    return this.runner.run('applyDeltas', { base: await this.load(name), deltas });
  }

  private async decode(name: string): Promise<Raster> {
    const bytes = await this.folder.read(name);
    try {
      const { raster } = await this.runner.run('decode', { bytes, name, isStored: true });
      this.damaged.delete(name);
      return raster;
    } catch (cause) {
      // The decoder's messages about a bad file start with its name. Others, such as a lack of memory, do not mean damage.
      if (!messageOf(cause).startsWith(name)) throw cause;
      this.damaged.add(name);
      throw this.folder.explainLoss(name, 'damaged', cause);
    }
  }

  /** Only over another result: an input could go missing, or be decoded a shade differently by a later release. */
  private suitsDelta({ width, height }: Raster, { base, box }: DirtyRect): boolean {
    return (
      base.startsWith('results/') &&
      width * height >= DELTA.minPixels &&
      box.width * box.height <= DELTA.maxFraction * width * height &&
      this.withBases([base]).length <= DELTA.maxChainLength &&
      this.has(base)
    );
  }
}
