// Builds dist/: the command line, the worker and the Electron shell, with the window's page in dist/renderer.
// `node scripts/build.js main` or `renderer` builds one half.
import vue from '@vitejs/plugin-vue';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { buildWasm } from './build-wasm.js';
import { root } from './commands.js';
import { stamping } from './freshness.js';

const dist = join(root, 'dist');
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const common = { root, configFile: false, logLevel: 'warn', publicDir: false };

/** Whatever is not a run-time dependency is bundled, which also makes the command start sooner. */
function buildForNode(input, output) {
  return build({
    ...common,
    ssr: { noExternal: true, external: [...Object.keys(dependencies), 'electron'] },
    build: { ssr: true, target: 'node20', outDir: dist, emptyOutDir: false, rolldownOptions: { input, output } },
  });
}

async function buildMain() {
  for (const name of existsSync(dist) ? readdirSync(dist) : []) {
    if (name !== 'renderer') rmSync(join(dist, name), { recursive: true });
  }
  await buildForNode(
    { cli: 'src-main/cli/entry.ts', worker: 'src-main/jobs/worker.ts', desktop: 'src-main/desktop/entry.ts' },
    // Flat, so that src-main/locations.ts finds the package from any chunk.
    { entryFileNames: '[name].js', chunkFileNames: 'part-[name]-[hash].js' },
  );
  // A sandboxed preload script is one CommonJS file, and can require nothing but Electron.
  await buildForNode({ preload: 'src-main/desktop/preload.ts' }, { format: 'cjs', entryFileNames: '[name].cjs' });
  chmodSync(join(dist, 'cli.js'), 0o755);
}

function buildRenderer() {
  return build({
    ...common,
    root: join(root, 'src-renderer'),
    base: './',
    plugins: [vue()],
    build: { outDir: join(dist, 'renderer'), emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
  });
}

const only = process.argv[2];
await stamping(root, only === undefined, async () => {
  await buildWasm();
  if (only !== 'renderer') await buildMain();
  if (only !== 'main') await buildRenderer();
});
