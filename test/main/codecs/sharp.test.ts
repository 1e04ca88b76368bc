import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { loadSharp } from '#main/codecs/sharp';

const isWasmRun = process.env.MOTTLE_SHARP === 'wasm';
const node = (words, env = {}) => promisify(execFile)(process.execPath, words, { env: { ...process.env, ...env } });
const evaluate = async (code) => (await node(['--import=tsx', '--input-type=module', '-e', code])).stdout.trim();

test('the build is the one asked for', () => {
  expect('emscripten' in loadSharp().versions).toBe(isWasmRun);
});

test.skipIf(isWasmRun)('every codec test also passes on the wasm build', { timeout: 600_000 }, async () => {
  const vitest = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs');
  const words = [vitest, 'run', 'test/main/codecs', '--no-isolate', '--maxWorkers=1'];
  const run = await node(words, { MOTTLE_SHARP: 'wasm', NO_COLOR: '1' }).catch((failure) => failure);
  expect(run.code ?? 0, run.stdout + run.stderr).toBe(0);
  expect(run.stdout).toMatch(/Tests +\d{3} passed/);
});

test.skipIf(isWasmRun || process.platform !== 'linux')('Electron on Linux gets the wasm build', async () => {
  const code = `process.versions.electron = '45.0.0';
    const { loadSharp } = await import('#main/codecs/sharp');
    console.log('emscripten' in loadSharp().versions);`;
  expect(await evaluate(code)).toBe('true');
});

test.skipIf(isWasmRun)('a plain PNG is read and written without loading sharp', async () => {
  const code = `const { decodePicture } = await import('#main/codecs/decode');
    const { encodePicture } = await import('#main/codecs/encode');
    const { createRequire } = await import('node:module');
    const dot = { width: 1, height: 1, channels: 3, depth: 8, samples: new Uint8Array(3) };
    const hasSharp = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('sharp'));
    for (const format of ['png', 'jpeg']) {
      await decodePicture((await encodePicture(dot, format)).bytes, 'dot');
      console.log(hasSharp());
    }`;
  expect(await evaluate(code)).toBe('false\ntrue');
});
