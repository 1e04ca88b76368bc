import type { App } from 'electron';
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ShellProcess } from './electron';

/** The projects and pictures that the system asks to open, kept until the page takes them. */
export class Openings extends EventEmitter<{ asked: [] }> {
  private paths: string[] = [];

  /**
   * Gives nothing if Mottle is running already: that one has been handed our paths. Call it before Electron is
   * ready, as macOS may name a file by then.
   */
  static claim(app: App, { argv, cwd }: ShellProcess): Openings | undefined {
    const paths = pathsIn(argv.slice(1), cwd()).filter((path) => path !== resolve(app.getAppPath()));
    // The other instance would get our argv reordered and with more in it, so the paths travel on their own.
    if (!app.requestSingleInstanceLock({ paths })) return undefined;
    const openings = new Openings();
    openings.add(paths);
    app.on('second-instance', (_event, _argv, _folder, data) => {
      openings.add((data as { paths?: string[] } | null)?.paths ?? []);
    });
    app.on('open-file', (event, path) => {
      event.preventDefault();
      openings.add([path]);
    });
    return openings;
  }

  add(paths: string[]): void {
    this.paths = [...new Set([...this.paths, ...paths])];
    this.emit('asked');
  }

  take(): string[] {
    return this.paths.splice(0);
  }
}

function pathsIn(words: string[], folder: string): string[] {
  return words.filter((word) => word && !word.startsWith('-')).map((word) => resolve(folder, withoutFileScheme(word)));
}

/** Linux desktops pass `file:` URLs. */
function withoutFileScheme(word: string): string {
  try {
    return fileURLToPath(word);
  } catch {
    return word;
  }
}
