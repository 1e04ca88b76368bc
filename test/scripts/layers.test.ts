import { cruise } from 'dependency-cruiser';
import { ESLint } from 'eslint';
import { copyFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '#main/locations';
import config from '../../.dependency-cruiser.js';

const eslint = new ESLint({ cwd: packagePath() });

async function complaints(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: packagePath(filePath) });
  return messages.filter(({ ruleId, fatal }) => fatal || ruleId.includes('no-restricted')).length;
}

test.each([
  ['src-core/engines/voter/x.ts', 'node:fs'],
  ['src-core/engines/voter/x.ts', 'path'],
  ['src-core/engines/voter/x.ts', 'vue'],
  ['src-core/runtime/x.ts', 'piscina'],
  ['src-core/image/x.ts', 'sharp'],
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
  ['src-core/engines/voter/x.ts', "export { x } from '../../image/raster';"],
  ['src-core/operations/x.ts', "await import('../engines/patchmatch');"],
  ['src-main/codecs/x.ts', "export { x } from 'sharp';"],
  ['src-renderer/x.ts', "export { x } from '#core/project/edits';"],
  ['src-renderer/x.ts', "export type { X } from '#main/api/app';"],
])('%s may say %s', async (file, code) => {
  expect(await complaints(file, code)).toBe(0);
});

/** The names of the rules of .dependency-cruiser.js that a tree of these files breaks. */
async function brokenRules(files: Record<string, string>) {
  const baseDir = realpathSync(mkdtempSync(join(tmpdir(), 'mottle-layers-')));
  onTestFinished(() => rmSync(baseDir, { recursive: true }));
  // It defines `#core/` and `#main/`.
  copyFileSync(packagePath('package.json'), join(baseDir, 'package.json'));
  for (const [path, code] of Object.entries(files)) {
    mkdirSync(dirname(join(baseDir, path)), { recursive: true });
    writeFileSync(join(baseDir, path), code);
  }
  const { enhancedResolveOptions, ...options } = config.options;
  const settings = { ...options, baseDir, validate: true, ruleSet: { forbidden: config.forbidden } };
  const { output } = await cruise(Object.keys(files), settings, { ...enhancedResolveOptions, bustTheCache: true });
  const { summary, modules } = output as any;
  // An import that is not followed would break no rule.
  expect(modules.some(({ dependencies }) => dependencies.some(({ resolved }) => resolved in files))).toBe(true);
  return summary.violations.map(({ rule }) => rule.name);
}

/** The same for one file of the core that imports another, by `statement` with `PATH` in it. */
function brokenByImport(from, to, statement = "export { x } from 'PATH';") {
  const path = '../'.repeat(from.split('/').length - 1) + to;
  return brokenRules({
    [`src-core/${from}.ts`]: statement.replace('PATH', path),
    [`src-core/${to}.ts`]: 'export const x = 1;',
  });
}

const LAYERS = ['project', 'operations', 'engines', 'generators', 'image', 'numeric', 'runtime'];

test.each(LAYERS.slice(1))('%s imports from no layer above it, and each of those may import from it', async (layer) => {
  for (const above of LAYERS.slice(0, LAYERS.indexOf(layer))) {
    expect(await brokenByImport(`${layer}/a/index`, `${above}/b/index`)).toEqual(['layer-order']);
    expect(await brokenByImport(`${above}/b/index`, `${layer}/a/index`)).toEqual([]);
  }
});

test.each(["import type { X } from 'PATH';", "await import('PATH');", "export { x } from '#core/project/edits';"])(
  'the order of the layers holds for %s',
  async (statement) => {
    expect(await brokenByImport('engines/a/x', 'project/edits', statement)).toEqual(['layer-order']);
  },
);

test.each([
  ['engines/a/x', 'engines/b/inner', ['entry-file']],
  ['engines/a/x', 'engines/ab/inner', ['entry-file']],
  ['engines/a/x', 'engines/b/part/index', ['entry-file']],
  ['generators/a/part/x', 'generators/b/inner', ['entry-file']],
  ['engines/a/x', 'engines/b/index', []],
  ['engines/a/x', 'engines/a/part/inner', []],
  ['engines/a/x', 'engines/common', []],
  ['operations/x', 'patch/heal', ['no-layer']],
  ['image/x', 'loose', ['no-layer']],
])('%s importing %s breaks the rules %j', async (from, to, rules) => {
  expect(await brokenByImport(from, to)).toEqual(rules);
});

test.each(['src-core/image', 'src-main/jobs', 'src-renderer'])(
  'a loop in %s is found, even of types',
  async (folder) => {
    const files = {
      [`${folder}/a.ts`]: "export { b } from './b';",
      [`${folder}/b.ts`]: "export { b } from './c';",
      [`${folder}/c.ts`]: "import type { A } from './a';",
    };
    expect(await brokenRules(files)).toEqual(['import-loop']);
  },
);

test('a loop through a Vue component is found', async () => {
  const files = {
    'src-renderer/a.ts': "export { default } from './B.vue';",
    'src-renderer/B.vue': `<script setup lang="ts">import type { A } from './a';</script>`,
  };
  expect(await brokenRules(files)).toEqual(['import-loop']);
});

test('no rule is left untested', () => {
  const names = new Set(config.forbidden.map(({ name }) => name));
  expect([...names]).toEqual(['layer-order', 'entry-file', 'import-loop', 'no-layer']);
});
