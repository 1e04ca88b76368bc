// A CommonJS loader for the build's bundles. It gives V8 the bytecode that the build cached for each (V8's code cache),
// which spares each command and each thread the parsing.
// Node 22 can keep bytecode itself, but only by writing to the user's disk while it runs.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { isTurnedOff } from './speedups';

// Not imported, as that would load all of the module's streams.
const fs = process.getBuiltinModule('node:fs');
const folder = import.meta.dirname;
// Bytecode from another system or processor may pass V8's own check and then crash, so it is never looked at.
const bytecodeFolder = join(folder, 'bytecode', `${process.versions.v8}-${process.platform}-${process.arch}`);
const nodeRequire = createRequire(import.meta.filename);
const loaded = new Map<string, { exports: unknown }>();

/** `require`, for the build's bundles. */
export function requireBundle(name: string): unknown {
  if (!name.startsWith('./') || isTurnedOff('bytecode')) return nodeRequire(name);
  let module = loaded.get(name);
  if (!module) {
    const bytecode = join(bytecodeFolder, `${name}.bin`);
    // V8 checks the bytecode against its version and flags, and parses the source if they differ.
    const script = compile(name, fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined);
    module = { exports: {} };
    // Listed before it runs, as in Node, so that bundles can require each other.
    loaded.set(name, module);
    try {
      script.runInThisContext()(module.exports, requireBundle, module, join(folder, name), folder);
    } catch (error) {
      loaded.delete(name);
      throw error;
    }
  }
  return module.exports;
}

/** The build calls this. Lazy compilation is turned off, or the cache would hold only functions that have run. */
export function writeBytecode(names: string[]): void {
  const v8 = process.getBuiltinModule('node:v8');
  v8.setFlagsFromString('--no-lazy');
  const scripts = names.map((name) => compile(name));
  v8.setFlagsFromString('--lazy');
  fs.mkdirSync(bytecodeFolder, { recursive: true });
  names.forEach((name, i) => fs.writeFileSync(join(bytecodeFolder, `${name}.bin`), scripts[i].createCachedData()));
}

function compile(name: string, cachedData?: Buffer): Script {
  const filename = join(folder, name);
  const source = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData });
}
