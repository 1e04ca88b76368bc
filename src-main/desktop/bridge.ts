/** What the native menu can ask the page to do. */
export type MenuCommand =
  | 'newProject'
  | 'openProject'
  | 'importPictures'
  | 'saveAs'
  | 'export'
  | 'clearUnused'
  | 'closeProject'
  | 'undo'
  | 'redo'
  | 'zoomIn'
  | 'zoomOut'
  | 'zoomFit'
  | 'zoomActual'
  | 'showShortcuts';

/** `window.desktop`, which the preload script provides under Electron. A dialog that is dismissed gives nothing. */
export interface DesktopBridge {
  /** The path of a dropped file or folder, or '' for one that is not on disk. */
  pathOf(file: File): string;
  pickPictures(options: { multiple: boolean }): Promise<string[]>;
  pickProject(): Promise<string | undefined>;
  /** The path of a new project's folder. */
  pickProjectPlace(options: { name: string }): Promise<string | undefined>;
  pickExportPath(options: { name: string; extension: string }): Promise<string | undefined>;
  onCommand(listener: (command: MenuCommand) => void): void;
  /** Projects or pictures that the system asks to open. Those that came before the listener are not lost. */
  onOpen(listener: (paths: string[]) => void): void;
  /** Before the window closes, the shell waits for `listener`, which sends the edits that the page still holds. */
  onClosing(listener: () => Promise<void>): void;
}
