// Builds dist/: the command line, the worker and the Electron shell, with the window's page in dist/renderer.
// `node scripts/build.js main` or `renderer` builds one half.
import vue from '@vitejs/plugin-vue';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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

/** Every command needs these files, and with them all that they import. */
const COMMON_FILES = [
  'src-core/operations/tasks.ts',
  'src-main/jobs/inline.ts',
  'src-main/files/export.ts',
  'src-main/files/pictures.ts',
  'src-main/files/names.ts',
  'src-main/files/text.ts',
  'src-main/codecs/read/png.ts',
];

/**
 * Node takes longer over many small files than over their code, so what every command needs goes into two bundles.
 * `pixels` is the files directly in the core's three lowest layers, which helper threads need too.
 */
const GROUPS = [
  { name: 'pixels', test: /src-core.(image|numeric|runtime).[\w-]+\.ts$/, priority: 1 },
  { name: 'common', test: (id) => COMMON_FILES.some((file) => id.replaceAll('\\', '/').endsWith(`/${file}`)) },
];

const GETTER =
  /Object\.defineProperty\(exports, (['"][\w$]+['"]), \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\)/g;

/** Replaces the bundler's export getters, which slow an engine's loops, by plain values. No export changes later. */
const plainExports = {
  name: 'plain-exports',
  renderChunk(code, { fileName }) {
    if (code.includes('__esm')) this.error(`${fileName} sets its exports late, so they cannot be plain.`);
    return code.replace(GETTER, (_getter, name, value) => `exports.${name.slice(1, -1)} = ${value}`);
  },
};

/**
 * Whatever is not a run-time dependency is bundled, which also makes the command start sooner. It is CommonJS, as
 * Node 20 keeps bytecode for nothing else, and aborts if a thread is stopped while piscina requires an ES module.
 */
function buildForNode(input, files) {
  const output = { ...files, format: 'cjs', strict: true, comments: false, dynamicImportInCjs: false };
  return build({
    ...common,
    plugins: [collectPackages(bundled), plainExports],
    ssr: { noExternal: true, external: [...Object.keys(dependencies), 'electron'] },
    build: { ssr: true, target: 'node20', outDir: dist, emptyOutDir: false, rolldownOptions: { input, output } },
  });
}

async function buildMain() {
  const moved = COMMON_FILES.find((file) => !existsSync(join(root, file)));
  if (moved) throw new Error(`${moved} is gone. Update COMMON_FILES in scripts/build.js.`);
  for (const name of existsSync(dist) ? readdirSync(dist) : []) {
    if (name !== 'renderer') rmSync(join(dist, name), { recursive: true });
  }
  await buildForNode(
    {
      'bundle-cli': 'src-main/cli/entry.ts',
      'bundle-worker': 'src-main/jobs/worker.ts',
      desktop: 'src-main/desktop/entry.ts',
      library: 'src-main/library/index.ts',
    },
    // Flat, so that src-main/locations.ts finds the package from any bundle.
    {
      // Electron tells a module's kind from its ending and the root's package.json alone.
      entryFileNames: ({ name }) => (name === 'desktop' ? '[name].cjs' : '[name].js'),
      chunkFileNames: 'bundle-[name]-[hash].js',
      codeSplitting: { groups: GROUPS },
    },
  );
  // Each of these is one file: a sandboxed preload script can require nothing but Electron.
  await buildForNode({ preload: 'src-main/desktop/preload.ts' }, { entryFileNames: '[name].cjs' });
  await buildForNode({ 'bytecode-loader': 'src-main/bytecode-loader.ts' }, { entryFileNames: '[name].js' });
  writeEntries();
  await writeDeclarations();
}

function writeEntries() {
  const load = (name) => `require('./bytecode-loader.js').requireBundle('./bundle-${name}.js');\n`;
  writeFileSync(join(dist, 'package.json'), '{ "type": "commonjs" }\n');
  writeFileSync(join(dist, 'cli.js'), `#!/usr/bin/env node\n${load('cli')}`, { mode: 0o755 });
  writeFileSync(join(dist, 'worker.js'), `module.exports = ${load('worker')}`);
  // The PSD and EXR readers get no bytecode: they are large, and decoding takes far longer than parsing them.
  const bundles = readdirSync(dist).filter((name) => /^bundle-(?!psd-|exr-)/.test(name));
  createRequire(import.meta.url)(join(dist, 'bytecode-loader.js')).writeBytecode(bundles);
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
    build: {
      outDir: join(dist, 'renderer'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      // The window has every operation from the start, so loading them by task gains it nothing.
      rolldownOptions: { checks: { ineffectiveDynamicImport: false } },
    },
  });
}

const only = process.argv[2];
await stamping(root, only === undefined, async () => {
  await buildWasm();
  if (only !== 'renderer') await buildMain();
  if (only !== 'main') await buildRenderer();
  if (!only) writeFileSync(join(dist, 'NOTICES.txt'), noticesFor(bundled, Object.keys(dependencies)));
});
