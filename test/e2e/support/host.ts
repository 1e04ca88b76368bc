import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

export interface Host {
  /** Ends with a slash, so `${url}api/state` is a route. */
  url: string;
  pid: number;
  /** Asks it to end, as the system would, and rejects unless the project was saved. */
  stop(): Promise<void>;
  /** Ends it without warning, as a crash would. */
  kill(): Promise<void>;
}

/** Runs the built browser host, with its settings and new projects in `home`. */
export async function startHost({ home, project = undefined, cli = CLI }): Promise<Host> {
  const child = spawn(process.execPath, [cli, ...(project ? [project] : []), '--browser', '--no-open'], {
    env: { ...process.env, MOTTLE_HOME: home },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const closed = once(child, 'close');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), closed.then(() => [])]);
  if (!url) throw new Error(`The host did not start:\n${errors}`);

  async function kill() {
    child.kill('SIGKILL');
    await closed;
  }

  async function stop() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    if (process.platform === 'win32') {
      // Windows has no signal that one process can send and another catch.
      await fetch(`${url}api/project/save`, { method: 'POST' });
      return kill();
    }
    child.kill('SIGTERM');
    const [code] = await closed;
    if (code !== 0) throw new Error(`The host ended with ${code}:\n${errors}`);
  }

  return { url, pid: child.pid, stop, kill };
}
