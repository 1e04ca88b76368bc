import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { packagePath } from '#main/locations';

const eslint = new ESLint({ cwd: packagePath() });

async function complaints(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: packagePath(filePath) });
  return messages.filter(({ ruleId, fatal }) => fatal || ruleId.includes('no-restricted')).length;
}

test.each([
  ['src-core/patch/x.ts', 'node:fs'],
  ['src-core/patch/x.ts', 'path'],
  ['src-core/patch/x.ts', 'vue'],
  ['src-core/patch/x.ts', '../operations/list'],
  ['src-core/patch/heal/x.ts', '#core/project/edits'],
  ['src-core/image/x.ts', '../voter/heal'],
  ['src-core/operations/x.ts', '#main/codecs/decode'],
  ['src-core/operations/x.ts', '../../src-main/codecs/decode'],
  ['src-main/cli/x.ts', 'sharp'],
  ['src-main/api/x.ts', 'piscina'],
  ['src-main/api/x.ts', 'electron'],
  ['src-main/api/x.ts', '../../src-renderer/main'],
  ['src-renderer/x.ts', '#main/api/app'],
  ['src-renderer/x.ts', 'node:path'],
])('%s may not import %s, at once or later', async (file, source) => {
  expect(await complaints(file, `export { x } from '${source}';`)).toBe(1);
  expect(await complaints(file, `await import('${source}');`)).toBe(1);
});

test.each([
  ['src-core/patch/x.ts', "export { x } from '../image/raster';"],
  ['src-core/operations/x.ts', "await import('../patch/heal/heal');"],
  ['src-main/codecs/x.ts', "export { x } from 'sharp';"],
  ['src-renderer/x.ts', "export { x } from '#core/project/edits';"],
  ['src-renderer/x.ts', "export type { X } from '#main/api/app';"],
])('%s may say %s', async (file, code) => {
  expect(await complaints(file, code)).toBe(0);
});
