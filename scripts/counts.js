// Reads the runners' JSON reports. One that is missing, or a runner that fails with no failed test, is a failure.
import { readFileSync } from 'node:fs';

export function countVitest(path, succeeded) {
  return count(path, succeeded, (report) => ({
    passed: report.numPassedTests,
    // A file that fails to load has no test to blame.
    failed: report.numFailedTests + report.testResults.filter(failedAsAWhole).length,
    skipped: report.numPendingTests + report.numTodoTests,
  }));
}

export function countPlaywright(path, succeeded) {
  return count(path, succeeded, ({ stats }) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }));
}

/** A run in which no test ran has failed. */
export function total(counts) {
  const sum = (kind) => counts.reduce((sum, count) => sum + (count[kind] ?? 0), 0);
  return { passed: sum('passed'), failed: sum('failed') || (sum('passed') > 0 ? 0 : 1), skipped: sum('skipped') };
}

function failedAsAWhole({ status, assertionResults }) {
  return status === 'failed' && !assertionResults.some((test) => test.status === 'failed');
}

function count(path, succeeded, read) {
  try {
    const counts = read(JSON.parse(readFileSync(path, 'utf8')));
    return { ...counts, failed: counts.failed || (succeeded ? 0 : 1) };
  } catch {
    return { passed: 0, failed: 1, skipped: 0 };
  }
}
