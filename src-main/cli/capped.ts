import { addressSpaceLimit } from '../jobs/machine';

/** Without it, Node sets 10 GiB of addresses aside for each WebAssembly memory. It can only be given at the start. */
const FLAG = '--disable-wasm-trap-handler';

export function needsRestart(): boolean {
  return addressSpaceLimit() < Infinity && !process.execArgv.includes(FLAG);
}

/** Runs this command again in a process that fits under a cap on addresses, and gives its exit code. */
export async function restartForCap(): Promise<number> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, FLAG, ...process.argv.slice(1)], { stdio: 'inherit' });
  process.on('SIGTERM', () => child.kill());
  return new Promise((resolve) => child.on('close', (code) => resolve(code ?? 1)));
}
