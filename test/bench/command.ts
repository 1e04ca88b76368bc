import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '#main/locations';

// On Linux `maxRSS` starts at the size of the parent, so the process's own peak is read where there is one.
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  const [fs, threads] = ['fs', 'worker_threads'].map((name) => process.getBuiltinModule(name));
  if (threads.isMainThread) process.on('exit', () => {
    const peak = process.platform === 'linux' && /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'));
    console.log(JSON.stringify({ ...process.resourceUsage(), ...(peak && { maxRSS: Number(peak[1]) }) }));
  });`)}`;

/** The processor seconds and the peak megabytes of Node with these arguments. */
export function measureNode(words: string[], cwd?: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, ...words], {
    cwd,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

export function measureCommand(words: string, cwd: string) {
  return measureNode([packagePath('dist', 'cli.js'), ...words.split(' ')], cwd);
}

export async function inTemporaryFolder(action: (folder: string) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'mottle-bench-'));
  await action(folder).finally(() => rmSync(folder, { recursive: true }));
}
