import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll } from 'vitest';

/** A TypeScript file as a script for a process or a thread of its own. Call it at the top of a test file. */
export async function bundle(entry: URL) {
  const outDir = mkdtempSync(join(tmpdir(), 'mottle-bundle-'));
  writeFileSync(join(outDir, 'package.json'), '{ "type": "commonjs" }');
  afterAll(() => rmSync(outDir, { recursive: true, force: true }));
  // CommonJS, as the real build is.
  const output = { format: 'cjs', entryFileNames: 'entry.js', dynamicImportInCjs: false } as const;
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    ssr: { noExternal: true, external: ['sharp', 'libheif-js'] },
    build: { ssr: fileURLToPath(entry), outDir, emptyOutDir: false, rolldownOptions: { output } },
  });
  return join(outDir, 'entry.js');
}
