import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { messageOf } from '#core/runtime/errors';
import { packagePath } from '../../locations';
import { onStopSignal } from '../../signals';
import { FAILURE_PREFIX, LAUNCHED_VARIABLE, WINDOW_OPEN_LINE } from '../handshake';
import { downloadBinary, electronPackage, findBinary } from './binary';

/** The exit code of a window that ran, or why there was none, as the start of a sentence. */
export type LaunchOutcome = { code: number } | { obstacle: string };

interface WindowRequest {
  project?: string;
  threads?: number;
  mayDownload: boolean;
  say(line: string): void;
}

interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  isRoot: boolean;
  electronFolder: string | undefined;
}

/** Runs the Electron shell until its window closes. Its sandbox is never turned off to make it start. */
export async function runWindow(request: WindowRequest, machine = thisMachine()): Promise<LaunchOutcome> {
  const { platform, env, isRoot, electronFolder } = machine;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return { obstacle: 'There is no display' };
  if (platform === 'linux' && isRoot) return { obstacle: "Electron's sandbox does not run as root" };
  if (!electronFolder) return { obstacle: 'Electron is not installed' };
  if (request.mayDownload && !findBinary(electronFolder, env)) {
    request.say('Downloading Electron. This is needed only once.');
    const failure = await downloadBinary(electronFolder);
    if (failure) return { obstacle: `Electron could not be downloaded (${failure})` };
  }
  const binary = findBinary(electronFolder, env);
  return binary ? runBinary(binary, request, machine) : { obstacle: 'Electron is not downloaded (npm start gets it)' };
}

function thisMachine(): Machine {
  const { platform, env } = process;
  return { platform, env, isRoot: process.getuid?.() === 0, electronFolder: electronPackage() };
}

async function runBinary(binary: string, request: WindowRequest, { platform, env }: Machine): Promise<LaunchOutcome> {
  const { project, threads, say } = request;
  const args = [packagePath(), ...(threads ? [`--threads=${threads}`] : []), ...(project ? [project] : [])];
  // Electron saves and quits at one signal, and dies at a second. In a process group of its own, it gets only ours.
  const hasSignals = platform !== 'win32';
  let child: ChildProcess | undefined;
  let stopped = false;
  const stopListening = onStopSignal(() => {
    stopped = true;
    if (hasSignals) child?.kill('SIGTERM');
  });
  try {
    child = spawn(binary, args, {
      // The terminals of some editors set ELECTRON_RUN_AS_NODE, which would make it a plain Node.
      env: { ...env, ELECTRON_RUN_AS_NODE: undefined, [LAUNCHED_VARIABLE]: '1' },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: hasSignals,
    });
    const startup = watchStartup(child);
    const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
    const ending = signal ?? `exit code ${code}`;
    if (code === 0 && !startup.opened && !stopped) say('Mottle is open already. See its window.');
    if (code === 0) return { code };
    if (!startup.opened && !stopped) return { obstacle: explainFailure(startup.errors, ending, binary) };
    say(`The window ended with ${ending}.`);
    return { code: 1 };
  } catch (error) {
    return { obstacle: `Electron could not start (${messageOf(error)})` };
  } finally {
    stopListening();
  }
}

/** Holds back Chromium's messages until the window is open, so that a failure can be told in one line. */
function watchStartup({ stdout, stderr }: ChildProcess): { opened: boolean; errors: string[] } {
  const startup = { opened: false, errors: [] as string[] };
  createInterface(stdout!).on('line', (line) => (startup.opened ||= line === WINDOW_OPEN_LINE));
  createInterface(stderr!).on('line', (line) => {
    if (startup.opened || process.env.MOTTLE_DEBUG) console.error(line);
    if (!startup.opened && line.trim()) startup.errors.push(line);
  });
  return startup;
}

function explainFailure(errors: string[], ending: string, binary: string): string {
  if (errors.some((line) => /SUID sandbox|No usable sandbox/i.test(line))) {
    return (
      `This system keeps Electron's sandbox from starting (to allow it, give ${binary} an AppArmor profile with ` +
      `"userns", or make ${join(dirname(binary), 'chrome-sandbox')} owned by root with mode 4755)`
    );
  }
  const relevant =
    errors.find((line) => line.startsWith(FAILURE_PREFIX)) ??
    errors.find((line) => /FATAL|Missing X server|shared libraries/.test(line));
  // Chromium starts a line with its process, time and source file in brackets.
  const cause = (relevant ?? errors.at(-1))?.replace(FAILURE_PREFIX, '').replace(/^\[.*?\] /, '');
  return `Electron could not start (${cause ?? ending})`;
}
