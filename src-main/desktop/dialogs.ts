import type { BrowserWindow, OpenDialogOptions, SaveDialogOptions } from 'electron';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import type { Studio } from '../api/studio';
import { READABLE_EXTENSIONS } from '../codecs/formats';
import { safeFileName } from '../files/names';
import { ProjectFolder } from '../projects/folder';
import type { ElectronApi } from './electron';

const picturesSchema = z.object({ multiple: z.boolean() });
const placeSchema = z.object({ name: z.string() });
const exportSchema = z.object({ name: z.string(), extension: z.string().regex(/^[a-z\d]+$/i) });

/** The native dialogs of `DesktopBridge`. Each starts where the last one ended. */
export class Dialogs {
  constructor(
    private readonly electron: ElectronApi,
    private readonly window: BrowserWindow,
    private readonly studio: Studio,
    private readonly platform: NodeJS.Platform,
  ) {}

  pickPictures(options: unknown): Promise<string[]> {
    // GTK's filters are case-sensitive, and cameras write .JPG.
    const extensions = [...READABLE_EXTENSIONS, 'zip'];
    const upperCase = this.platform === 'linux' ? extensions.map((ending) => ending.toUpperCase()) : [];
    return this.open({
      title: 'Open pictures',
      defaultPath: this.startFolder('pictures'),
      properties: picturesSchema.parse(options).multiple ? ['openFile', 'multiSelections'] : ['openFile'],
      filters: [
        { name: 'Pictures', extensions: [...extensions, ...upperCase] },
        { name: 'All files', extensions: ['*'] },
      ],
    });
  }

  async pickProject(): Promise<string | undefined> {
    const [path] = await this.open({
      title: 'Open a project',
      defaultPath: this.startFolder('documents'),
      // Only macOS can offer files and folders at once.
      properties: this.platform === 'darwin' ? ['openFile', 'openDirectory'] : ['openFile'],
      filters: [{ name: 'Mottle projects', extensions: ['mottle'] }],
    });
    return path;
  }

  pickProjectPlace(options: unknown): Promise<string | undefined> {
    return this.save({
      title: "Name the project's folder",
      defaultPath: join(this.startFolder('documents'), safeFileName(placeSchema.parse(options).name)),
      properties: ['createDirectory'],
    });
  }

  pickExportPath(options: unknown): Promise<string | undefined> {
    const { name, extension } = exportSchema.parse(options);
    const stem = safeFileName(name.endsWith(`.${extension}`) ? name.slice(0, -extension.length - 1) : name);
    return this.save({
      title: 'Export',
      buttonLabel: 'Export',
      defaultPath: join(this.startFolder('pictures'), `${stem}.${extension}`),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    });
  }

  private async open(options: OpenDialogOptions): Promise<string[]> {
    const { canceled, filePaths } = await this.electron.dialog.showOpenDialog(this.window, options);
    if (canceled || filePaths.length === 0) return [];
    await this.storeLastFolder(filePaths[0]);
    return filePaths;
  }

  private async save(options: SaveDialogOptions): Promise<string | undefined> {
    const { canceled, filePath } = await this.electron.dialog.showSaveDialog(this.window, options);
    if (canceled || !filePath) return undefined;
    await this.storeLastFolder(filePath);
    return filePath;
  }

  /** For a manifest it stores the folder that holds the project, so that the next export does not land inside it. */
  private async storeLastFolder(path: string): Promise<void> {
    await this.studio.settings.change({ lastFolder: dirname(ProjectFolder.at(path).path) });
    this.studio.changed();
  }

  private startFolder(usual: 'documents' | 'pictures'): string {
    const { settings, folders } = this.studio;
    const known = [settings.values.lastFolder, usual === 'documents' ? folders.projects : null];
    try {
      return known.find((folder) => folder && existsSync(folder)) ?? this.electron.app.getPath(usual);
    } catch {
      // Windows cannot name a folder that was moved to a drive that is gone.
      return this.electron.app.getPath('home');
    }
  }
}
