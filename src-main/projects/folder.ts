import fs from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { LAST_GOOD_NAME, MANIFEST_NAME, SUBFOLDERS } from '#core/project/layout';
import { formatManifest, NewerFormatError, parseManifest, type Manifest } from '#core/project/manifest';
import { InputError, messageOf } from '#core/runtime/errors';
import { makeFolder, removeStrays, writeAtomically } from '../files/atomic';
import { explaining, ignoreMissing } from '../files/errors';
import { checkWritable } from '../files/export';
import { withLock } from '../files/lock';
import { MAX_PICTURE_BYTES, MAX_TEXT_BYTES, readWhole } from '../files/read';
import { decodeText } from '../files/text';
import { holdSameBytes } from './input-names';

/** What file managers leave in a folder that the user sees as empty. */
const CLUTTER = /^(\.|thumbs\.db$|desktop\.ini$)/i;

/** The manifest cannot be read, and the last good save can. */
export class RecoverableError extends InputError {
  constructor(
    message: string,
    readonly folder: string,
  ) {
    super(message);
  }
}

/** Another window or command wrote the manifest first. */
export class ConflictError extends InputError {}

/** A project on disk. All reading and writing of one goes through here, and stays inside it. */
export class ProjectFolder {
  /** The manifest as this process last read or wrote it, to notice another's edits. */
  private knownManifest: Buffer | undefined;

  private constructor(readonly path: string) {}

  /** Takes the folder or its manifest. */
  static at(path: string): ProjectFolder {
    return new ProjectFolder(basename(path).toLowerCase() === MANIFEST_NAME ? dirname(resolve(path)) : resolve(path));
  }

  get name(): string {
    return basename(this.path);
  }

  async holdsProject(): Promise<boolean> {
    return (await this.has(MANIFEST_NAME)) || this.has(LAST_GOOD_NAME);
  }

  /** For a warning before the first edit. A save can still fail when this gives false. */
  isReadOnly(): Promise<boolean> {
    return checkWritable(this.path).then(
      () => false,
      () => true,
    );
  }

  /** A new project needs a new or an empty folder. */
  async checkVacant(): Promise<void> {
    const stats = await explaining('create', this.path, () => fs.stat(this.path).catch(ignoreMissing));
    if (stats && !stats.isDirectory()) throw new InputError(`${this.path} is a file. Choose a new or an empty folder.`);
    const entries = stats ? await explaining('create', this.path, () => fs.readdir(this.path)) : [];
    if (entries.some((name) => !CLUTTER.test(name))) {
      throw new ConflictError(`${this.path} already has files in it. Choose a new or an empty folder.`);
    }
  }

  async create(): Promise<void> {
    await this.checkVacant();
    await explaining('create', this.path, () => makeFolder(this.path));
  }

  /** Removes what was written to a new project that never got its manifest, so that the place can be used again. */
  async rollBack(files: Iterable<string>): Promise<void> {
    if (await this.holdsProject()) return;
    for (const file of files) await this.remove(file);
    for (const folder of SUBFOLDERS) await fs.rmdir(join(this.path, folder)).catch(ignoreMissing);
  }

  async readManifest(): Promise<Manifest> {
    if (!(await this.holdsProject())) {
      throw new InputError(`There is no project at ${this.path}. Choose a folder with a ${MANIFEST_NAME} in it.`);
    }
    try {
      if (!(await this.has(MANIFEST_NAME))) throw new InputError('It is missing.');
      this.knownManifest = await this.read(MANIFEST_NAME);
      return parseManifest(decodeText(this.knownManifest));
    } catch (error) {
      const problem = `Cannot open ${join(this.path, MANIFEST_NAME)}. ${messageOf(error)}`;
      const recoverable = !(error instanceof NewerFormatError) && (await this.readLastGood().catch(() => undefined));
      throw recoverable ? new RecoverableError(problem, this.path) : new InputError(problem);
    }
  }

  /** Goes back to the last good save. The damaged manifest is kept beside it, under another name. */
  async recover(): Promise<void> {
    const problem = await this.readManifest().then(
      () => undefined,
      (error: unknown) => error,
    );
    if (!problem) return;
    if (!(problem instanceof RecoverableError)) throw problem;
    const stamp = new Date().toISOString().replace(/\D/g, '').slice(0, 17);
    if (this.knownManifest) await writeAtomically(join(this.path, `project.damaged-${stamp}.txt`), this.knownManifest);
    await this.writeManifest(await this.readLastGood());
  }

  /** Call it after writing the files that the manifest names. `underLock` runs first, when no other process can remove one. */
  writeManifest(manifest: Manifest, underLock?: () => Promise<void>): Promise<void> {
    const bytes = Buffer.from(formatManifest(manifest));
    return this.whileUnchanged(async () => {
      if (bytes.length > MAX_TEXT_BYTES) {
        throw new InputError(`${this.path} has grown too large to be opened again. Remove steps that you do not need.`);
      }
      await underLock?.();
      // Once more, as a process that was suspended for long has lost the lock without knowing.
      await writeAtomically(join(this.path, MANIFEST_NAME), bytes, () => this.checkUnchanged());
      this.knownManifest = bytes;
      await writeAtomically(join(this.path, LAST_GOOD_NAME), bytes);
    });
  }

  /** Runs `action` if the manifest is the one that this process knows, and keeps others from changing it meanwhile. */
  async whileUnchanged<Value>(action: () => Promise<Value>): Promise<Value> {
    // Also before locking, which cannot tell that the folder was moved.
    await this.checkUnchanged();
    return withLock(this.path, async () => {
      await this.checkUnchanged();
      return action();
    });
  }

  /** Refuses to go on if the manifest is not the one that this process knows. */
  async checkUnchanged(): Promise<void> {
    const current = (await this.has(MANIFEST_NAME)) ? await this.read(MANIFEST_NAME) : undefined;
    if (this.knownManifest && !current) {
      throw new InputError(
        `${this.path} was moved or deleted while it was open. Put it back, or save the project in another place.`,
      );
    }
    if (current && !this.knownManifest?.equals(current)) {
      throw new ConflictError(
        `${this.path} was changed by another window or command. Save your edits in another place.`,
      );
    }
  }

  /** Whether the project was moved or deleted since this process last read or wrote it. */
  async isGone(): Promise<boolean> {
    return this.knownManifest !== undefined && !(await this.has(MANIFEST_NAME).catch(() => false));
  }

  /** This folder at another path, if the manifest there is the one that was last seen here. */
  async foundAt(path: string): Promise<ProjectFolder | undefined> {
    const other = ProjectFolder.at(path);
    other.knownManifest = await other.read(MANIFEST_NAME).catch(() => undefined);
    return this.knownManifest && other.knownManifest?.equals(this.knownManifest) ? other : undefined;
  }

  /** This folder under a new name beside its old place, if it is gone. */
  async findRenamed(): Promise<ProjectFolder | undefined> {
    if (!(await this.isGone())) return undefined;
    const parent = dirname(this.path);
    for (const name of await fs.readdir(parent).catch(() => [])) {
      const found = await this.foundAt(join(parent, name));
      if (found) return found;
    }
    return undefined;
  }

  async has(file: string): Promise<boolean> {
    return (await this.locate(file)) !== undefined;
  }

  async read(file: string): Promise<Buffer> {
    const found = await this.locate(file);
    if (!found) throw this.explainLoss(file, 'missing from the project');
    const path = await this.confinedPath(found);
    return explaining('read', path, () => readWhole(path, file.includes('/') ? MAX_PICTURE_BYTES : MAX_TEXT_BYTES));
  }

  explainLoss(file: string, state: string, cause?: unknown): InputError {
    const remedy = file.startsWith('inputs/') ? 'Import the same picture again' : 'Redraw its step, or use a backup,';
    return new InputError(`${join(this.path, file)} is ${state}. ${remedy} to put it back.`, { cause });
  }

  async write(file: string, bytes: Uint8Array): Promise<void> {
    await writeAtomically(await this.confinedPath(file), bytes);
  }

  async remove(file: string): Promise<number> {
    const path = await this.confinedPath(file);
    return explaining('remove', path, async () => {
      const size = (await fs.stat(path).catch(ignoreMissing))?.size ?? 0;
      await fs.rm(path, { force: true });
      return size;
    });
  }

  async removeStrays(): Promise<void> {
    await removeStrays(this.path);
    for (const folder of SUBFOLDERS) await this.confinedPath(folder).then(removeStrays, () => {});
  }

  /** The files of the subfolders, as a manifest names them. */
  async list(subfolders = SUBFOLDERS): Promise<string[]> {
    const files: string[] = [];
    for (const folder of subfolders) {
      const path = await this.confinedPath(folder);
      const entries = await explaining('read', path, () =>
        fs.readdir(path, { withFileTypes: true }).catch(ignoreMissing),
      );
      for (const entry of entries ?? []) if (entry.isFile()) files.push(`${folder}/${entry.name}`);
    }
    return files;
  }

  /** Those of the files that are not here. */
  async lacking(files: readonly string[]): Promise<string[]> {
    const present = new Set(await this.list());
    const lacking: string[] = [];
    for (const file of files) if (!present.has(file) && !(await this.has(file))) lacking.push(file);
    return lacking;
  }

  private async readLastGood(): Promise<Manifest> {
    return parseManifest(decodeText(await this.read(LAST_GOOD_NAME)));
  }

  /** Archives and other file systems may change a name's Unicode form or encoding, so an input is also found by its digest. */
  private async locate(file: string): Promise<string | undefined> {
    const path = join(this.path, file);
    if (await explaining('read', path, () => fs.lstat(path).catch(ignoreMissing))) return file;
    if (!file.startsWith('inputs/')) return undefined;
    return (await this.list(['inputs'])).find((other) => holdSameBytes(other, file));
  }

  /** The file's full path, unless a link, a pipe or a device stands there and could lead out of the project. */
  private async confinedPath(file: string): Promise<string> {
    let path = this.path;
    for (const part of file.split('/')) {
      path = join(path, part);
      const stats = await explaining('read', path, () => fs.lstat(path).catch(ignoreMissing));
      if (stats && !stats.isFile() && !stats.isDirectory()) {
        throw new InputError(`${path} is a link or a device, which a project may not hold. Put a real copy there.`);
      }
    }
    return path;
  }
}
