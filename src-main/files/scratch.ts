import { hostname } from 'node:os';
import { hash } from '#core/numeric/random';
import { codeOf } from './errors';

/** Lock and temporary files carry their owner in their name, so that one left by a crash can be told from one in use. */
const NAME = /^\.mottle-([0-9a-z]+)-(\d+)-[0-9a-z-]+\.(tmp|lock)$/;

/** The names that this process is using. */
const inUse = new Set<string>();

export function shortHash(text: string): string {
  return [...text].reduce((sum, letter) => hash(sum, letter.codePointAt(0) ?? 0), 0).toString(36);
}

/** Runs `action` with a file name that nobody else has. `tag` becomes a part of it. */
export async function withScratchName<Value>(tag: string, kind: 'tmp' | 'lock', action: (name: string) => Value) {
  const unique = Math.floor(Math.random() * 2 ** 48).toString(36);
  const name = `.mottle-${shortHash(hostname())}-${process.pid}-${tag}-${unique}.${kind}`;
  inUse.add(name);
  try {
    return await action(name);
  } finally {
    inUse.delete(name);
  }
}

/** Who has a file of this name: undefined if it is no scratch file, and `elsewhere` for another machine. */
export function ownerOf(name: string): 'alive' | 'gone' | 'elsewhere' | undefined {
  const [, host, pid] = NAME.exec(name) ?? [];
  if (!host) return undefined;
  if (host !== shortHash(hostname())) return 'elsewhere';
  return (Number(pid) === process.pid ? inUse.has(name) : isRunning(Number(pid))) ? 'alive' : 'gone';
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not sent: it only asks.
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
