import type { Raster } from '#core/image/raster';
import { Arena } from '#core/runtime/arena';
import { wasmModule } from '#core/runtime/wasm';
import { asBuffer } from '../bytes';
import { bytes } from './filters.generated';

const filtersOn = wasmModule<{
  unfilter(filtered: number, plain: number, rows: number, length: number, step: number): number;
  filter(plain: number, filtered: number, rows: number, length: number, step: number): void;
  adler32(bytes: number, length: number, previous: number): number;
}>(bytes);

/** Few enough to stay in the processor's cache. */
const BAND_BYTES = 2 ** 16;

/** Fills a raster from a PNG's inflated rows. */
export function unfilterRows(source: Uint8Array, raster: Raster): void {
  const target = asBuffer(raster.samples);
  inBands(raster, raster.height, ({ filters, above, plain, filtered, length, step }, top, rows) => {
    filtered.set(source.subarray(top * (length + 1), (top + rows) * (length + 1)));
    if (!filters.unfilter(filtered.byteOffset, plain.byteOffset, rows, length, step)) {
      throw new Error('a row has an unknown filter');
    }
    plain.copy(target, top * length, 0, rows * length);
    plain.copy(above, 0, (rows - 1) * length);
  });
  if (raster.depth === 16) target.swap16();
}

/** Some of a raster's rows, ready to be deflated, and the stream's `checksum` carried on over them. */
export function filterRows(raster: Raster, first: number, count: number, checksum: number) {
  const source = asBuffer(raster.samples);
  const result = new Uint8Array(count * (source.length / raster.height + 1));
  inBands(raster, count, ({ filters, above, plain, filtered, length, step }, top, rows) => {
    const start = (first + top) * length;
    if (start > 0) source.copy(above, 0, start - length);
    source.copy(plain, 0, start);
    if (raster.depth === 16) for (const part of [above, plain]) part.swap16();
    filters.filter(plain.byteOffset, filtered.byteOffset, rows, length, step);
    checksum = filters.adler32(filtered.byteOffset, rows * (length + 1), checksum);
    result.set(filtered.subarray(0, rows * (length + 1)), top * (length + 1));
  });
  return { filtered: result, checksum };
}

function inBands(raster: Raster, count: number, visit: (band: Band, top: number, rows: number) => void): void {
  const arena = new Arena();
  try {
    const band = createBand(arena, raster);
    for (let top = 0; top < count; top += band.rows) visit(band, top, Math.min(band.rows, count - top));
  } finally {
    arena.close();
  }
}

type Band = ReturnType<typeof createBand>;

/** Room for some rows, plain and filtered. The row above them is black at first, as it is at the top of a picture. */
function createBand(arena: Arena, { width, channels, depth }: Raster) {
  const step = (channels * depth) / 8;
  const length = width * step;
  const rows = Math.ceil(BAND_BYTES / length);
  const both = asBuffer(arena.take(Uint8Array, (rows + 1) * length + 16));
  const [above, plain] = [both.subarray(0, length).fill(0), both.subarray(length, -16)];
  const filtered = arena.take(Uint8Array, rows * (length + 1));
  return { filters: filtersOn(arena.memory), above, plain, filtered, rows, length, step };
}
