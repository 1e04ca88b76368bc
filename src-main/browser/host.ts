import open from 'open';
import { messageOf } from '#core/work/errors';
import { launchStudio, type LaunchOptions } from '../api/launch';
import type { Studio } from '../api/studio';
import { serveOnLoopback } from './server';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on the Ctrl+C that the terminal has already sent, so one press can arrive twice. */
const ECHO_MS = 500;

export interface BrowserHostOptions extends LaunchOptions {
  port?: number;
  /** Whether to show the studio in the user's browser. */
  show: boolean;
  /** Words for the user. Only the URL goes to stdout. */
  say(line: string): void;
}

/** Serves the studio until a signal ends it. Gives the exit code. */
export async function runBrowserHost({ port, show, say, ...launch }: BrowserHostOptions): Promise<number> {
  const { studio, handle } = await launchStudio(launch);
  try {
    const server = await serveOnLoopback(handle, port);
    const stopped = untilStopped(studio, say);
    console.log(server.url);
    if (studio.state.problem) say(studio.state.problem.message);
    say('The studio is at this address until you press Ctrl+C.');
    if (show) open(server.url).catch(() => say('No browser could be started. Open the address in one yourself.'));
    const saved = await stopped;
    await server.close();
    return saved ? 0 : 1;
  } finally {
    await studio.close({ discard: true });
  }
}

/** Tells whether the last edits are on disk. If they are not, a first Ctrl+C leaves the chance to save them elsewhere. */
function untilStopped(studio: Studio, say: (line: string) => void): Promise<boolean> {
  // A terminal that has hung up fails every write, and the save must go on.
  process.stderr.on('error', () => {});
  return new Promise((resolve) => {
    let lastSignalTime = -Infinity;
    let warnedAbout: unknown;
    const stop = async (signal: NodeJS.Signals) => {
      if (performance.now() - lastSignalTime < ECHO_MS && signal === 'SIGINT') return;
      lastSignalTime = performance.now();
      try {
        await studio.inTurn(() => studio.closeProject());
        resolve(true);
      } catch (error) {
        say(`The last edits are not saved. ${messageOf(error)}`);
        if (signal !== 'SIGINT' || warnedAbout === studio.project.document) return resolve(false);
        warnedAbout = studio.project.document;
        say('The studio is still open, so you can use Save As. Press Ctrl+C again to give the edits up.');
      }
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}
