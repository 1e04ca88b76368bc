import { addressSpaceLimit } from '../jobs/machine';

/** Without it, Node reserves 10 GiB of address space for each WebAssembly memory. It works only at start-up. */
const FLAG = '--disable-wasm-trap-handler';

export function needsRestart(): boolean {
  // An installed app takes no flags of Node's.
  return !('electron' in process.versions) && addressSpaceLimit() < Infinity && !process.execArgv.includes(FLAG);
}

/** Runs this command again so that it fits under an address-space limit (`ulimit -v`), and gives its exit code. */
export async function restartWithinLimit(): Promise<number> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, FLAG, ...process.argv.slice(1)], { stdio: 'inherit' });
  process.on('SIGTERM', () => child.kill());
  return new Promise((resolve) => child.on('close', (code) => resolve(code ?? 1)));
}
