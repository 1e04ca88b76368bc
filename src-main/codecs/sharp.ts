import Module, { createRequire } from 'node:module';
import type sharp from 'sharp';
import type { PixelFormat } from '#core/image/raster';

type Resolver = (request: string, ...rest: unknown[]) => string;

let loaded: typeof sharp | undefined;

/** Loads sharp on first use, once per thread. Nothing else may import it, except for its types. */
export function loadSharp(): typeof sharp {
  if (loaded) return loaded;
  // The CommonJS entry, because the choice of build hooks into its resolver, and it loads sooner.
  const load = () => createRequire(import.meta.url)('sharp') as typeof sharp;
  loaded = needsWasm() ? withoutNativeBuilds(load) : load();
  // The cache would hold on to pixels that nobody asks for twice.
  loaded.cache(false);
  return loaded;
}

/** The GLib inside native sharp collides with the one that Electron loads on Linux. */
function needsWasm(): boolean {
  return process.env.MOTTLE_SHARP === 'wasm' || (process.platform === 'linux' && 'electron' in process.versions);
}

/** sharp has no switch: it takes the wasm build only when it finds no native one. */
function withoutNativeBuilds<T>(load: () => T): T {
  const internals = Module as unknown as { _resolveFilename: Resolver };
  const resolve = internals._resolveFilename;
  internals._resolveFilename = function (request, ...rest) {
    if (!/^@img\/sharp-(?!wasm32)/.test(request)) return resolve.call(this, request, ...rest);
    throw Object.assign(new Error(`${request} is set aside for the wasm build.`), { code: 'MODULE_NOT_FOUND' });
  };
  try {
    return load();
  } finally {
    internals._resolveFilename = resolve;
  }
}

/** The name of the colour space in which sharp passes 8- or 16-bit samples of this format through unchanged. */
export function spaceOf({ channels, depth }: PixelFormat): string {
  if (channels < 3) return depth === 8 ? 'b-w' : 'grey16';
  return depth === 8 ? 'srgb' : 'rgb16';
}
