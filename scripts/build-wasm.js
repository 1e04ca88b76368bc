// Compiles each **/assembly/NAME.ts to NAME.generated.ts beside that folder. Its default export binds the module
// to an arena's memory, with typed signatures. Files in subfolders of assembly/ are parts for the entries to import.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeExports } from './wasm-signatures.js';

const script = fileURLToPath(import.meta.url);
const root = join(dirname(script), '..');

// Modules import a shared memory and keep nothing of their own in it, so that one arena serves them all.
const FLAGS = [
  ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
  ['--importMemory', '--sharedMemory', '--noExportMemory', '--initialMemory', '1', '--maximumMemory', '32768'],
].flat();

const IMPORTS = "import { wasmModule, type Address } from '#core/runtime/wasm';\n";

export async function buildWasm() {
  const entries = ['src-core', 'src-main']
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => join(root, folder, path)))
    .filter((path) => basename(dirname(path)) === 'assembly' && path.endsWith('.ts'));
  for (const entry of entries) {
    const target = join(dirname(entry), '..', basename(entry).replace(/\.ts$/, '.generated.ts'));
    const heading = `// Compiled from assembly/${basename(entry)}, ${fingerprint(entry)}.\n`;
    if (existsSync(target) && readFileSync(target, 'utf8').startsWith(heading)) continue;
    const { bytes, types } = await compile(entry);
    const binding = `const bytes = new Uint8Array([${bytes.join()}]);\nexport default wasmModule<Exports, Uniforms>(bytes);\n`;
    writeFileSync(target, [heading + IMPORTS, types, binding].join('\n'));
  }
}

/** Covers the generator, the entry and all that it imports. */
function fingerprint(entry) {
  const digest = createHash('sha256');
  for (const generator of [script, join(root, 'scripts/wasm-signatures.js')]) digest.update(readFileSync(generator));
  const files = new Set([entry]);
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    digest.update(text);
    for (const [, path] of text.matchAll(/from '(\.[^']+)'/g)) files.add(join(dirname(file), `${path}.ts`));
  }
  return digest.digest('hex').slice(0, 16);
}

async function compile(entry) {
  const { main } = await import('assemblyscript/asc');
  let bytes;
  let types;
  const { error, stderr } = await main([relative(root, entry), '--baseDir', root, '-o', 'module.wasm', ...FLAGS], {
    writeFile: (_name, contents) => void (bytes = contents),
    transforms: [{ afterInitialize: async (program) => void (types = await describeExports(program)) }],
  });
  if (error) throw new Error(`${relative(root, entry)} does not compile:\n${stderr.toString()}`);
  return { bytes: readFileSync(entry, 'utf8').includes('// @inline-calls') ? await inlineCalls(bytes) : bytes, types };
}

/** V8 does not inline WebAssembly, and the compiler inlines only the very smallest functions. */
async function inlineCalls(bytes) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(bytes);
  const { SIMD128, Atomics, MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory } = binaryen.Features;
  module.setFeatures(SIMD128 | Atomics | MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory);
  const usual = binaryen.getAlwaysInlineMaxSize();
  binaryen.setAlwaysInlineMaxSize(120);
  module.runPasses(['inlining-optimizing', 'remove-unused-module-elements']);
  binaryen.setAlwaysInlineMaxSize(usual);
  const inlined = module.emitBinary();
  module.dispose();
  return inlined;
}

if (process.argv[1] === script) await buildWasm();
