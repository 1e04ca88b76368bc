import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Cancelled, InputError } from '#core/runtime/errors';
import { sharedArray } from '#core/runtime/shared-memory';
import { InlineRunner } from '#main/jobs/inline';
import { Pool } from '#main/jobs/pool';
import { bundle } from '../../support/bundle';
import { acts } from './trials';

vi.mock('#main/jobs/procedures/index', () => ({
  runProcedure: async (_name, input, work) => acts[input.act]({ ...input, leader: threadId }, work),
}));

const entry = await bundle(new URL('trial-worker.ts', import.meta.url));
const SOON = { timeout: 30_000 };

function start(Type: any = Pool, threads = 2) {
  const runner = new Type(threads, entry);
  onTestFinished(() => runner.close());
  return { runner, run: (act, input = {}, watcher = {}) => runner.run('operate', { act, ...input }, watcher) };
}

/** A job that is under way, and goes on until it is released or cancelled. */
async function spinning(run) {
  const [gate, controller, onProgress] = [sharedArray(Int32Array, 2), new AbortController(), vi.fn()];
  const outcome = run('spin', { gate }, { signal: controller.signal, onProgress }).catch((error) => error);
  await vi.waitFor(() => expect(onProgress).toHaveBeenCalledWith(0.5), SOON);
  const release = () => (Atomics.store(gate, 0, 1), outcome);
  return { outcome, release, cancel: () => controller.abort(), hasEnded: () => Atomics.load(gate, 1) === 1 };
}

test('Cancel frees the caller at once, stops the job, and the same thread works on', async () => {
  const { run } = start(Pool, 1);
  const thread = await run('name');
  const job = await spinning(run);
  job.cancel();
  expect(await Promise.race([job.outcome, new Promise(setImmediate)])).toBeInstanceOf(Cancelled);
  expect(await run('name')).toBe(thread);
  expect(job.hasEnded()).toBe(true);
});

test('a job that was cancelled beforehand is not begun', async () => {
  await expect(start().run('die', {}, { signal: AbortSignal.abort() })).rejects.toBeInstanceOf(Cancelled);
});

test('a worker that dies fails its job alone, and is replaced', async () => {
  const { run } = start();
  const other = await spinning(run);
  await expect(run('die')).rejects.toThrow(/^A worker stopped .* Try again/);
  expect(await other.release()).toBeTypeOf('number');
  expect(await run('parallelFor')).toEqual(Array(40).fill(1));
});

test('pictures are shown and saved while every engine thread is busy', async () => {
  const { run, runner } = start(Pool, 1);
  const job = await spinning(run);
  expect(await runner.run('encode', { act: 'name' })).not.toBe(await job.release());
});

test('closing the pool cancels what is under way', async () => {
  const { run, runner } = start();
  const job = await spinning(run);
  await runner.close();
  expect(await job.outcome).toBeInstanceOf(Cancelled);
});

test('the built worker is no ES module, which Node 20 cannot be stopped from requiring without an abort', () => {
  const script = 'console.log(typeof require("./dist/worker.js"))';
  expect(String(execFileSync(process.execPath, ['--no-experimental-require-module', '-e', script]))).toBe('function\n');
});

test('a pool can be closed at any moment of its start', async () => {
  // A failure here is an abort of the whole process.
  for (let wait = 0; wait < 240; wait += 12) {
    const runner = new Pool(2);
    await sleep(wait);
    await runner.close();
    await expect(runner.run('drawSample', {} as never)).rejects.toBeInstanceOf(Cancelled);
  }
});

describe.each([Pool, InlineRunner])('$name', (Type) => {
  test('threads divide the chunks, and each is done once', async () => {
    expect(await start(Type, 3).run('parallelFor')).toEqual(Array(40).fill(1));
  });

  test.each([
    ['die', /^A worker stopped/],
    ['refuse', 'A helper refuses.'],
  ])('when a helper is told to %s, the job fails with the cause and the next succeeds', async (helperDoes, cause) => {
    const { run } = start(Type);
    await expect(run('parallelFor', { helperDoes })).rejects.toThrow(cause);
    expect(await run('parallelFor')).toEqual(Array(40).fill(1));
  });

  test('a refusal keeps its kind, and lack of memory is named', async () => {
    const { run } = start(Type);
    await expect(run('refuse')).rejects.toEqual(new InputError('That will not do.'));
    await expect(run('exhaust')).rejects.toThrow('There is not enough memory');
  });

  test('a value that one job memoizes is there for the next', async () => {
    const { run } = start(Type);
    const memoize = (key, value) => run('memoize', { key, value });
    expect([await memoize('a', 1), await memoize('a', 2), await memoize('b', 3)]).toEqual([1, 1, 3]);
  });
});
