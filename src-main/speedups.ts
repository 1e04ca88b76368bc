/** What is there only to make a short command quicker. docs/benchmarks.md says how much each saves. */
export type Speedup = 'bytecode' | 'png-reader' | 'inline-runner';

/** `MOTTLE_WITHOUT` turns one off, so that test/bench/startup.bench.ts can measure it. It is not for users. */
export function isTurnedOff(speedup: Speedup): boolean {
  return process.env.MOTTLE_WITHOUT === speedup;
}
