// Runs every *.bench.ts beside this file, or those whose names hold a word given: `npm run bench -- heal mix`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { Pool } from '#main/jobs/pool';

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const pools = new Map<number | undefined, Pool>();
let shortfalls = 0;

/** What the default export of a benchmark is called with. */
const bench = {
  median,

  /** The studio's pool, with all cores or with so many threads. */
  async pool(threads?: number) {
    if (!pools.has(threads)) pools.set(threads, new Pool(threads));
    await pools.get(threads).warm();
    return pools.get(threads);
  },

  /** Runs an operation in the warm pool. `pictures` holds a list for each port, and `masks` a mask. */
  async operate(operation, { pictures = {}, masks = {}, parameters = {}, seed = 1, threads = undefined } = {}) {
    const pool = pools.get(threads) ?? (await bench.pool(threads));
    return pool.run('operate', { operation, pictures, masks, parameters, seed });
  },

  /** The median seconds of `action(run)`, after warm-up runs that are not counted. */
  async time(action, { runs = 5, warmUps = 2 } = {}) {
    const seconds = [];
    for (let run = 0; run < warmUps + runs; run++) {
      const start = performance.now();
      await action(run);
      seconds.push((performance.now() - start) / 1000);
    }
    return median(seconds.slice(warmUps));
  },

  /** Prints a figure, beside its target if it has one. */
  report(label: string, value: number, unit = '', { atMost = Infinity, atLeast = -Infinity } = {}) {
    const target = atMost < Infinity ? `at most ${atMost}` : atLeast > -Infinity ? `at least ${atLeast}` : '';
    const holds = value <= atMost && value >= atLeast;
    if (!holds) shortfalls++;
    const verdict = target ? (holds ? 'ok' : 'SHORT') : '';
    console.log(`${verdict.padEnd(6)}${label}: ${Number(value.toPrecision(3))} ${unit}${target && ` (${target})`}`);
  },

  note: (text: string) => console.log(`      ${text}`),
};

const [first, ...rest] = process.argv.slice(2);
if (first === '--file') {
  await (await import(`./${rest[0]}`)).default(bench);
  await Promise.all([...pools.values()].map((pool) => pool.close()));
  process.exitCode = shortfalls > 0 ? 1 : 0;
} else {
  const words = process.argv.slice(2);
  const short = [];
  console.log(`${availableParallelism()} cores, ${cpus()[0]?.model.trim()}, Node ${process.versions.node}`);
  for (const file of readdirSync(new URL('.', import.meta.url)).sort()) {
    if (!file.endsWith('.bench.ts') || (words.length > 0 && !words.some((word) => file.includes(word)))) continue;
    const name = file.replace('.bench.ts', '');
    console.log(`\n${name}`);
    // A process each, as peak memory is counted by process.
    const child = [...process.execArgv, process.argv[1], '--file', file];
    if (spawnSync(process.execPath, child, { stdio: 'inherit' }).status !== 0) short.push(name);
  }
  console.log(short.length > 0 ? `\nShort of a target: ${short.join(', ')}` : '\nAll targets hold');
  process.exitCode = short.length > 0 ? 1 : 0;
}
