import type { App } from 'electron';
import { createRequire } from 'node:module';
import { COMMANDS } from '../cli/commands';
import { packagePath } from '../locations';
import type { ShellProcess } from './electron';

const WITHOUT_WINDOW = /^(help|-h|--help|-V|--version|--browser|--no-open|--port(=.*)?)$/;

/** An installed app is the `mottle` command too. Gives whether its arguments ask for that, and not for the window. */
export function isCommandLine({ argv }: ShellProcess): boolean {
  const words = argv.slice(1);
  return Object.hasOwn(COMMANDS, words[0] ?? '') || words.some((word) => WITHOUT_WINDOW.test(word));
}

/** Runs the built command in this process, which it ends when it is done. */
export function runCommandLine(app: App, process: ShellProcess): void {
  app.dock?.hide();
  app.disableHardwareAcceleration();
  const script = packagePath('dist', 'cli.js');
  // Node has the script's path here, and a packaged app has not.
  process.argv.splice(1, 0, script);
  createRequire(script)(script);
}
