import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findChrome, provideChrome } from '../../scripts/chrome.js';
import { countPlaywright, countVitest, total } from '../../scripts/counts.js';
import { isBuilt, isInstalled, stamping } from '../../scripts/freshness.js';
import { temporaryFolder } from '../support/hosts';

function write(root, file, content = '') {
  const path = join(root, file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content), { mode: 0o755 });
  return path;
}

describe('a build', () => {
  async function built() {
    const root = temporaryFolder();
    write(root, 'src-core/a.ts', 'a');
    expect(isBuilt(root)).toBe(false);
    await stamping(root, true, () => ['dist/cli.js', 'src-core/a.generated.ts'].map((file) => write(root, file)));
    return root;
  }

  test.each([
    ['the same source written again', true, (root) => write(root, 'src-core/a.ts', 'a')],
    ['a new test', true, (root) => write(root, 'test/a.test.ts')],
    ['a changed source', false, (root) => write(root, 'src-core/a.ts', 'b')],
    ['a new source', false, (root) => write(root, 'src-renderer/b.vue')],
    ['a removed source', false, (root) => rmSync(join(root, 'src-core/a.ts'))],
    ['other packages', false, (root) => write(root, 'package-lock.json', {})],
    ['a lost file', false, (root) => rmSync(join(root, 'dist/cli.js'))],
    ['half a build', false, (root) => stamping(root, false, () => {})],
    ['a failed build', false, (root) => stamping(root, true, () => Promise.reject(Error())).catch(() => {})],
    ['an edit during the build', false, (root) => stamping(root, true, () => write(root, 'src-core/a.ts', 'b'))],
  ])('after %s is fresh: %s', async (_name, fresh, change) => {
    const root = await built();
    await change(root);
    expect(isBuilt(root)).toBe(fresh);
  });
});

test('packages are installed when their versions are the locked ones', () => {
  const root = temporaryFolder();
  write(root, 'package-lock.json', { packages: { '': {}, a: { version: '2' }, b: { version: '1', optional: true } } });
  expect(isInstalled(root)).toBe(false);
  for (const version of ['1', '2']) {
    write(root, 'node_modules/.package-lock.json', { packages: { a: { version } } });
    expect(isInstalled(root)).toBe(version === '2');
  }
});

describe('the browser for the tests', () => {
  test('is found on the path, in Program Files, or where the user says', async () => {
    const root = temporaryFolder();
    const [linux, windows] = ['chromium', 'Google/Chrome/Application/chrome.exe'].map((file) => write(root, file));
    expect(await findChrome({ PATH: root }, 'linux')).toBe(linux);
    expect(await findChrome({ PROGRAMFILES: root }, 'win32')).toBe(windows);
    expect(await findChrome({ PATH: root, MOTTLE_CHROME: windows }, 'linux')).toBe(windows);
    await expect(findChrome({ MOTTLE_CHROME: join(root, 'no') })).rejects.toThrow('does not exist');
  });

  test.each([
    [0, true, 'found'],
    [1, true, 'found'],
    [3, true, 'found'],
    [3, false, 'No browser could be installed'],
  ])('that appears after %i steps, with apt %s: %s', async (needed, useApt, expected) => {
    const say = vi.spyOn(console, 'error').mockImplementation(() => {});
    const steps = [];
    const find = () => (steps.length >= needed ? 'found' : undefined);
    expect(await provideChrome({ find, useApt, runStep: (step) => steps.push(step[0]) }).catch(String)).toContain(
      expected,
    );
    expect(steps).toEqual([process.execPath, 'apt-get', 'apt-get'].slice(0, useApt ? needed : 1));
    expect(say.mock.calls.join().includes('Installing')).toBe(needed > 0);
    say.mockRestore();
  });
});

test('a crashed runner, a file that does not load and an empty run all count as failures', () => {
  const root = temporaryFolder();
  const unit = (testResults) =>
    write(root, 'unit.json', {
      numPassedTests: 3,
      numFailedTests: 0,
      numPendingTests: 1,
      numTodoTests: 0,
      testResults,
    });
  const unloaded = { status: 'failed', assertionResults: [] };
  const e2e = write(root, 'e2e.json', { stats: { expected: 2, unexpected: 1, flaky: 1, skipped: 1 } });
  expect(total([countVitest(unit([]), true), countPlaywright(e2e, false)])).toEqual({
    passed: 5,
    failed: 2,
    skipped: 2,
  });
  expect(countVitest(unit([]), false).failed).toBe(1);
  expect(countVitest(unit([unloaded, unloaded]), false).failed).toBe(2);
  expect(countPlaywright(join(root, 'none.json'), true).failed).toBe(1);
  expect(total([{ passed: 0, failed: 0, skipped: 4 }]).failed).toBe(1);
});

test.skipIf(process.platform === 'win32').each([
  ['test) echo "7 passed, 0 failed, 1 skipped"', 0, '7 passed, 0 failed'],
  ['test) echo "7 passed, 2 failed"; exit 1', 1, '7 passed, 2 failed'],
  ['test) echo "7 passed, 0 failed"; exit 1', 1, '7 passed, 1 failed'],
  ['test) exit 139', 1, '0 passed, 1 failed'],
  ['test) echo "7 passed, 0 failed";; "run lint") exit 1', 1, '7 passed, 1 failed'],
  ['test) echo "7 passed, 0 failed";; "run typecheck") exit 2', 1, '7 passed, 1 failed'],
])('.ci/run with an npm that does %s', (cases, expected, lastLine) => {
  const folder = dirname(write(temporaryFolder(), 'npm', `#!/bin/sh\ncase "$*" in ${cases};; esac\n`));
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
  const { status, stdout } = spawnSync('bash', ['.ci/run'], { env, encoding: 'utf8' });
  expect([status, stdout.trim().split('\n').at(-1)]).toEqual([expected, lastLine]);
});
