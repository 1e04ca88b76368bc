// Passes a raster's rows through the WebAssembly filters, a band at a time, so that the arena stays small.
import type { Raster } from '#core/image/raster';
import { withArena, type Arena } from '#core/runtime/arena';
import { addressOf } from '#core/runtime/wasm';
import { asBuffer } from '../bytes';
import bindFilters from './filters.generated';
import { FILTER_TYPE_BYTES, VECTOR_BYTES } from './layout';

/** Few enough to stay in the processor's cache. */
const BAND_BYTES = 2 ** 16;

/** Fills a raster from a PNG's inflated rows. */
export function unfilterRows(source: Uint8Array, raster: Raster): void {
  const target = asBuffer(raster.samples);
  forEachBand(raster, raster.height, (band, top, rows) => {
    const { wasm, above, raw, filtered, rowBytes, filteredRowBytes, pixelBytes } = band;
    filtered.set(source.subarray(top * filteredRowBytes, (top + rows) * filteredRowBytes));
    if (!wasm.unfilter(addressOf(filtered), addressOf(raw), rows, rowBytes, pixelBytes)) {
      throw new Error('a row has an unknown filter');
    }
    raw.copy(target, top * rowBytes, 0, rows * rowBytes);
    raw.copy(above, 0, (rows - 1) * rowBytes);
  });
  // PNG is big-endian.
  if (raster.depth === 16) target.swap16();
}

/** Filters `count` rows from `first` on, ready to be deflated, and continues the Adler-32 `checksum` over them. */
export function filterRows(raster: Raster, first: number, count: number, checksum: number) {
  const source = asBuffer(raster.samples);
  const result = new Uint8Array(count * (source.length / raster.height + FILTER_TYPE_BYTES));
  forEachBand(raster, count, (band, top, rows) => {
    const { wasm, above, raw, filtered, rowBytes, filteredRowBytes, pixelBytes } = band;
    const start = (first + top) * rowBytes;
    if (start > 0) source.copy(above, 0, start - rowBytes);
    source.copy(raw, 0, start);
    if (raster.depth === 16) {
      above.swap16();
      raw.swap16();
    }
    wasm.filter(addressOf(raw), addressOf(filtered), rows, rowBytes, pixelBytes);
    checksum = wasm.adler32(addressOf(filtered), rows * filteredRowBytes, checksum);
    result.set(filtered.subarray(0, rows * filteredRowBytes), top * filteredRowBytes);
  });
  return { filtered: result, checksum };
}

function forEachBand(raster: Raster, count: number, visit: (band: Band, top: number, rows: number) => void): void {
  withArena((arena) => {
    const band = createBand(arena, raster);
    for (let top = 0; top < count; top += band.rows) visit(band, top, Math.min(band.rows, count - top));
  });
}

type Band = ReturnType<typeof createBand>;

/** Buffers for some rows, raw and filtered. The row above them starts as zeros, as PNG has it above the first row. */
function createBand(arena: Arena, { width, channels, depth }: Raster) {
  const pixelBytes = (channels * depth) / 8;
  const rowBytes = width * pixelBytes;
  const filteredRowBytes = FILTER_TYPE_BYTES + rowBytes;
  const rows = Math.ceil(BAND_BYTES / rowBytes);
  const aboveAndRaw = asBuffer(arena.take(Uint8Array, (rows + 1) * rowBytes + VECTOR_BYTES));
  const above = aboveAndRaw.subarray(0, rowBytes).fill(0);
  const raw = aboveAndRaw.subarray(rowBytes, -VECTOR_BYTES);
  const filtered = arena.take(Uint8Array, rows * filteredRowBytes);
  return { wasm: bindFilters(arena.memory), above, raw, filtered, rows, rowBytes, filteredRowBytes, pixelBytes };
}
