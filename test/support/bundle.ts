import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll } from 'vitest';

/** A TypeScript file as a script for a process or a thread of its own. Call it at the top of a test file. */
export async function bundle(entry: URL) {
  const outDir = mkdtempSync(join(tmpdir(), 'mottle-bundle-'));
  afterAll(() => rmSync(outDir, { recursive: true, force: true }));
  const output = { entryFileNames: 'entry.mjs', chunkFileNames: '[name]-[hash].mjs' };
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    ssr: { noExternal: true, external: ['sharp', 'libheif-js'] },
    build: { ssr: fileURLToPath(entry), outDir, emptyOutDir: false, rolldownOptions: { output } },
  });
  return join(outDir, 'entry.mjs');
}
