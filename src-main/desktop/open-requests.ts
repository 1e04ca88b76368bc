import type { App } from 'electron';
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ShellProcess } from './electron';

/** The projects and pictures that the system asks to open, kept until the page takes them. */
export class OpenRequests extends EventEmitter<{ requested: [] }> {
  private paths: string[] = [];

  /**
   * Takes the single-instance lock. Gives nothing if another instance has it: that one has been handed our paths.
   * Call it before Electron is ready, as macOS may send `open-file` by then.
   */
  static claim(app: App, { argv, cwd }: ShellProcess): OpenRequests | undefined {
    const paths = pathsIn(argv.slice(1), cwd()).filter((path) => path !== resolve(app.getAppPath()));
    // The other instance would get our argv reordered and with more in it, so the paths travel on their own.
    if (!app.requestSingleInstanceLock({ paths })) return undefined;
    const openRequests = new OpenRequests();
    openRequests.add(paths);
    app.on('second-instance', (_event, _argv, _folder, data) => {
      openRequests.add((data as { paths?: string[] } | null)?.paths ?? []);
    });
    app.on('open-file', (event, path) => {
      event.preventDefault();
      openRequests.add([path]);
    });
    return openRequests;
  }

  add(paths: string[]): void {
    this.paths = [...new Set([...this.paths, ...paths])];
    this.emit('requested');
  }

  take(): string[] {
    return this.paths.splice(0);
  }
}

function pathsIn(args: string[], folder: string): string[] {
  return args.filter((arg) => arg && !arg.startsWith('-')).map((arg) => resolve(folder, withoutFileScheme(arg)));
}

/** Linux desktops pass `file:` URLs. */
function withoutFileScheme(arg: string): string {
  try {
    return fileURLToPath(arg);
  } catch {
    return arg;
  }
}
