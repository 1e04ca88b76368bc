import { totalmem } from 'node:os';
import type { Box } from '#core/image/box';
import { withMaps, type Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import type { Patches, StoredPicture } from '#core/project/document';
import { filesOfPicture } from '#core/project/items';
import { InputError } from '#core/work/errors';
import { Cache } from '../jobs/cache';
import type { Runner } from '../jobs/runner';
import type { ProjectFolder } from './folder';
import { Likenesses, type Likeness } from './likenesses';

const MEMORY_BYTES = Math.min(2 ** 30, totalmem() / 6);

/** A touch of the spot brush on a large photo is stored as a patch, or each would cost a whole photo on disk. */
const PATCH = { fromPixels: 2_000_000, largestShare: 1 / 8, deepest: 100 };

/**
 * A project's pictures by file name. A new one lives in memory until `save` writes it, so it can be shown at once and
 * outlasts a failed save. One that nothing needs, such as a variation that was not picked, is never written.
 */
export class PictureStore {
  readonly likenesses = new Likenesses();
  private readonly rasters = new Cache<Raster>(MEMORY_BYTES, (file) => this.unsaved.has(file) && this.isNeeded(file));
  private readonly loading = new Map<string, Promise<Raster>>();
  /** For an import, its bytes. */
  private readonly unsaved = new Map<string, { bytes?: Uint8Array }>();
  private readonly held = new Set<Set<string>>();
  private readonly patches: Map<string, Patches[string]>;

  constructor(
    public folder: ProjectFolder,
    patches: Patches,
    private readonly runner: Runner,
    /** The files that the document, undo or redo name. */
    private readonly inUse: () => Iterable<string>,
  ) {
    this.patches = new Map(Object.entries(patches));
  }

  /** Whether it can still be shown. */
  has(file: string): boolean {
    return this.withBases([file]).every((part) => !this.unsaved.has(part) || this.rasters.has(part));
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
    const maps = Object.entries(stored.maps ?? {}).map(async ([role, file]) => [role, await this.load(file)] as const);
    const [lead, loaded] = await Promise.all([this.load(stored.file), Promise.all(maps)]);
    return { ...withMaps(lead, loaded, stored.role), key: [stored.role, ...filesOfPicture(stored)].join(' ') };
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

  addImport(file: string, bytes: Uint8Array, raster: Raster, hold: Set<string>): void {
    hold.add(file);
    this.unsaved.set(file, { bytes });
    this.rasters.set(file, raster);
  }

  /** Names a mask or a result by its content. */
  async add(subfolder: 'masks' | 'results', raster: Raster, hold: Set<string>, like?: Likeness): Promise<string> {
    const patch = like && this.suitsPatch(raster, like) ? { over: like.file, part: like.except } : undefined;
    const file = `${subfolder}/${await this.runner.run('fingerprint', { raster, patch })}`;
    hold.add(file);
    if (patch) this.patches.set(file, { over: patch.over, ...patch.part });
    if (like) this.likenesses.add(file, like);
    this.unsaved.set(file, {});
    this.rasters.set(file, raster);
    return file;
  }

  /** A picture only to look at, such as a preview. `name` lies outside the project's subfolders. */
  show(name: string, raster: Raster, like?: Likeness): void {
    if (like) this.likenesses.add(name, like);
    this.unsaved.set(name, {});
    this.rasters.set(name, raster);
  }

  forget(name: string): void {
    this.unsaved.delete(name);
    this.rasters.delete(name);
  }

  /** These files, and all that their patches lie over. */
  withBases(files: Iterable<string>): string[] {
    const all = new Set(files);
    for (const file of all) {
      const patch = this.patches.get(file);
      if (patch) all.add(patch.over);
    }
    return [...all];
  }

  patchesFor(files: Iterable<string>): Patches {
    const needed = new Set(this.withBases(files));
    return Object.fromEntries([...this.patches].filter(([file]) => needed.has(file)).sort());
  }

  /** Writes those of the files that are only in memory. Gives the ones that were new to the folder. */
  async save(files: Iterable<string>): Promise<string[]> {
    const written: string[] = [];
    for (const file of this.withBases(files)) {
      // One that has left memory was dropped from the history while others were being written.
      if (!this.unsaved.has(file) || !this.rasters.has(file)) continue;
      // Named by content: one that is there already is right.
      if (!(await this.folder.has(file))) {
        await this.folder.write(file, await this.bytesOf(file));
        written.push(file);
      }
      this.unsaved.delete(file);
    }
    return written;
  }

  /** Writes all of the files to another folder. An input that is missing here stays missing there. */
  async copyTo(folder: ProjectFolder, files: Iterable<string>): Promise<void> {
    for (const file of this.withBases(files)) {
      const onDisk = !this.unsaved.has(file) && (await this.folder.has(file));
      if (onDisk) await folder.write(file, await this.folder.read(file));
      else if (this.rasters.has(file)) await folder.write(file, await this.bytesOf(file));
    }
  }

  /** Takes a file off the disk, and gives its size. */
  async remove(file: string): Promise<number> {
    if (!this.unsaved.has(file)) this.unsaved.set(file, {});
    return this.folder.remove(file);
  }

  isNeeded(file: string): boolean {
    return this.withBases([...this.inUse(), ...[...this.held].flatMap((hold) => [...hold])]).includes(file);
  }

  private async bytesOf(file: string): Promise<Uint8Array> {
    const bytes = this.unsaved.get(file)?.bytes;
    return (
      bytes ?? this.runner.run('encodeForProject', { raster: await this.load(file), part: this.patches.get(file) })
    );
  }

  private async read(file: string): Promise<Raster> {
    if (!this.has(file)) throw new InputError('That preview is no longer in memory. Draw it again.');
    const decode = async (name: string) =>
      (await this.runner.run('decode', { bytes: await this.folder.read(name), name })).raster;
    const patches: { raster: Raster; at: Box; name: string }[] = [];
    let name = file;
    for (let at; (at = this.patches.get(name)) && !this.rasters.has(name); name = at.over) {
      patches.unshift({ raster: await decode(name), at, name });
    }
    if (patches.length === 0) return decode(file);
    return this.runner.run('layPatches', { base: await this.load(name), patches });
  }

  /** Only over another result: an input could go missing, or be decoded a shade differently by a later release. */
  private suitsPatch({ width, height }: Raster, { file, except }: Likeness): boolean {
    return (
      file.startsWith('results/') &&
      width * height >= PATCH.fromPixels &&
      except.width * except.height <= PATCH.largestShare * width * height &&
      this.withBases([file]).length <= PATCH.deepest
    );
  }
}
