// Builds dist/: the command line, the worker and the Electron shell, with the window's page in dist/renderer.
// `node scripts/build.js main` or `renderer` builds one half.
import vue from '@vitejs/plugin-vue';
import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { buildWasm } from './build-wasm.js';
import { root } from './commands.js';
import { stamping } from './freshness.js';
import { collectPackages, noticesFor } from './notices.js';

const dist = join(root, 'dist');
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
// The font comes in by a style sheet, which leaves no module behind.
const bundled = new Set([join(root, 'node_modules/@fontsource-variable/inter')]);
const common = { root, configFile: false, logLevel: 'warn', publicDir: false };

/** Node takes longer over many small files than over their code, so what every command needs goes into two. */
const GROUPS = [
  { name: 'pixels', test: /src-core.(image|work).[\w-]+\.ts$/, priority: 1 },
  { name: 'common', test: /(operations.list|jobs.inline|files.(export|pictures|names|text)|read.png)\.ts$/ },
];

/** Whatever is not a run-time dependency is bundled, which also makes the command start sooner. */
function buildForNode(input, output) {
  return build({
    ...common,
    plugins: [collectPackages(bundled)],
    ssr: { noExternal: true, external: [...Object.keys(dependencies), 'electron'] },
    build: { ssr: true, target: 'node20', outDir: dist, emptyOutDir: false, rolldownOptions: { input, output } },
  });
}

async function buildMain() {
  for (const name of existsSync(dist) ? readdirSync(dist) : []) {
    if (name !== 'renderer') rmSync(join(dist, name), { recursive: true });
  }
  await buildForNode(
    {
      cli: 'src-main/cli/entry.ts',
      worker: 'src-main/jobs/worker.ts',
      desktop: 'src-main/desktop/entry.ts',
      library: 'src-main/library/index.ts',
    },
    // Flat, so that src-main/locations.ts finds the package from any chunk.
    { entryFileNames: '[name].js', chunkFileNames: 'part-[name]-[hash].js', codeSplitting: { groups: GROUPS } },
  );
  // A sandboxed preload script is one CommonJS file, and can require nothing but Electron.
  await buildForNode({ preload: 'src-main/desktop/preload.ts' }, { format: 'cjs', entryFileNames: '[name].cjs' });
  chmodSync(join(dist, 'cli.js'), 0o755);
  await writeDeclarations();
}

async function writeDeclarations() {
  const { default: typescript } = await import('typescript');
  mkdirSync(join(dist, 'types'));
  for (const name of ['index', 'types']) {
    const source = readFileSync(join(root, `src-main/library/${name}.ts`), 'utf8');
    writeFileSync(join(dist, `types/${name}.d.ts`), typescript.transpileDeclaration(source, {}).outputText);
  }
}

function buildRenderer() {
  return build({
    ...common,
    root: join(root, 'src-renderer'),
    base: './',
    plugins: [vue(), collectPackages(bundled)],
    build: { outDir: join(dist, 'renderer'), emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
  });
}

const only = process.argv[2];
await stamping(root, only === undefined, async () => {
  await buildWasm();
  if (only !== 'renderer') await buildMain();
  if (only !== 'main') await buildRenderer();
  if (!only) writeFileSync(join(dist, 'NOTICES.txt'), noticesFor(bundled, Object.keys(dependencies)));
});
