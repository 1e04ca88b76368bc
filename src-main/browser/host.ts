import open from 'open';
import { messageOf } from '#core/runtime/errors';
import { launchStudio, type LaunchOptions } from '../api/launch';
import type { Studio } from '../api/studio';
import { onStopSignal } from '../signals';
import { serveOnLoopback } from './server';

interface BrowserHostOptions extends LaunchOptions {
  port?: number;
  /** Whether to show the studio in the user's browser. */
  show: boolean;
  /** Prints a message for the user. Only the URL goes to stdout. */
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

/**
 * Waits for a stop signal, saves, and resolves to whether that worked. If saving fails at a first Ctrl+C, the studio
 * stays open, so that the edits can be saved elsewhere.
 */
function untilStopped(studio: Studio, say: (line: string) => void): Promise<boolean> {
  return new Promise((resolve) => {
    let warnedAbout: unknown;
    let saving = false;
    const stopListening = onStopSignal(async (signal) => {
      if (saving) {
        stopListening();
        return say('Still saving. Press Ctrl+C again to end without waiting.');
      }
      saving = true;
      try {
        await studio.inTurn(() => studio.closeProject());
        resolve(true);
      } catch (error) {
        say(`The last edits are not saved. ${messageOf(error)}`);
        if (signal !== 'SIGINT' || warnedAbout === studio.project.document) return resolve(false);
        warnedAbout = studio.project.document;
        saving = false;
        say('The studio is still open, so you can use Save As. Press Ctrl+C again to give the edits up.');
      }
    });
  });
}
