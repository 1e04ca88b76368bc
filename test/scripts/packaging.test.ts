import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

// electron-builder's own reader and schema, neither of which uses the network.
const { getConfig, validateConfiguration } = createRequire(import.meta.url)('app-builder-lib/out/util/config/config');
const logger = { isEnabled: false, add() {} };
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

test('electron-builder accepts its configuration, and would not with a misspelt fuse', async () => {
  const config = await getConfig(process.cwd(), null, null);
  await validateConfiguration(config, logger);
  expect([config.icon, manifest.main].map(existsSync)).toEqual([true, true]);
  await expect(validateConfiguration({ ...config, electronFuses: { runAsNod: false } }, logger)).rejects.toThrow();
});

test('the wasm build of sharp, which the Linux package depends on, is of the same version', () => {
  expect(manifest.dependencies.sharp).toMatch(/^\d/);
  expect(manifest.dependencies['@img/sharp-wasm32']).toBe(manifest.dependencies.sharp);
});
