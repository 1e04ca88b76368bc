// `npm test`: sets itself up, then runs the unit tests and the end-to-end tests.
// `npm test -- heal` runs only the files with "heal" in their path.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { provideChrome } from './chrome.js';
import { runNode, say } from './commands.js';
import { countPlaywright, countVitest, total } from './counts.js';
import { setUp } from './set-up.js';

const filters = process.argv.slice(2);
const reports = mkdtempSync(join(tmpdir(), 'mottle-reports-'));

function runUnitTests() {
  const report = join(reports, 'unit.json');
  const flags = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  if (filters.length > 0) flags.push('--passWithNoTests');
  return countVitest(report, runNode(['node_modules/vitest/vitest.mjs', 'run', ...flags, ...filters]));
}

async function runEndToEndTests() {
  const report = join(reports, 'e2e.json');
  const env = { ...process.env, MOTTLE_CHROME: await provideChrome(), PLAYWRIGHT_JSON_OUTPUT_FILE: report };
  const flags = ['--reporter=list,json', ...(filters.length > 0 ? ['--pass-with-no-tests'] : [])];
  const succeeded = runNode(['node_modules/@playwright/test/cli.js', 'test', ...flags, ...filters], { env });
  return countPlaywright(report, succeeded);
}

const counts = [];
try {
  setUp();
  counts.push(runUnitTests());
  counts.push(await runEndToEndTests());
} catch (error) {
  say(error.message);
  counts.push({ failed: 1 });
} finally {
  rmSync(reports, { recursive: true, force: true });
}
const { passed, failed, skipped } = total(counts);
console.log(`\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 ? 1 : 0;
