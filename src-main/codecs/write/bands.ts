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
export async function bandsOf(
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

/** Runs one of zlib's compressors on zlib's own threads. */
export async function deflateAside(compressor: typeof deflate, bytes: Uint8Array, options: ZlibOptions) {
  // With room for the whole result zlib never waits for this thread. The copy gives the spare room back.
  return new Uint8Array(await promisify(compressor)(bytes, { ...options, chunkSize: 2 * bytes.length + 64 }));
}
