import { promisify } from 'node:util';
import type { deflate, ZlibOptions } from 'node:zlib';
import type { Raster } from '#core/image/raster';

const BAND_BYTES = 2 ** 19;

/** Node runs zlib on four threads. More bands than that in flight would only take memory. */
const IN_FLIGHT = 4;

export function rowsPerBand({ samples, height }: Raster): number {
  return Math.ceil(BAND_BYTES / (samples.byteLength / height));
}

/** Calls `compress` on each band of rows, from the top, while the bands before it are still being compressed. */
export async function compressBands(
  raster: Raster,
  compress: (top: number, rows: number) => Promise<Uint8Array>,
): Promise<Uint8Array[]> {
  const rows = rowsPerBand(raster);
  const bands: Promise<Uint8Array>[] = [];
  for (let top = 0; top < raster.height; top += rows) {
    await bands.at(-IN_FLIGHT);
    bands.push(compress(top, Math.min(rows, raster.height - top)));
  }
  return Promise.all(bands);
}

/** Runs one of zlib's compressors on Node's thread pool. */
export async function deflateInBackground(compressor: typeof deflate, bytes: Uint8Array, options: ZlibOptions) {
  // With one buffer for the whole result, zlib never waits for this thread. The copy frees what is unused.
  return new Uint8Array(await promisify(compressor)(bytes, { ...options, chunkSize: 2 * bytes.length + 64 }));
}
