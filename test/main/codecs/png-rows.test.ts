import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRaster } from '#core/image/raster';
import { asBuffer } from '#main/codecs/bytes';
import { filterRows, unfilterRows } from '#main/codecs/png/rows';
import { fingerprint, PIXEL_FORMATS, speckle } from './support';

/** Section 9 of the PNG specification, a byte at a time. */
function plainlyFiltered(raster, filterOf: (y: number) => number) {
  const bytes = Buffer.from(asBuffer(raster.samples));
  if (raster.depth === 16) bytes.swap16();
  const step = (raster.channels * raster.depth) / 8;
  const length = raster.width * step;
  const at = (i, y) => (i < 0 || y < 0 ? 0 : bytes[y * length + i]);
  const rows = Buffer.alloc(raster.height * (length + 1));
  for (let y = 0, to = 0; y < raster.height; y++) {
    rows[to++] = filterOf(y);
    for (let i = 0; i < length; i++) {
      const [a, b, c] = [at(i - step, y), at(i, y - 1), at(i - step, y - 1)];
      const [pa, pb, pc] = [a, b, c].map((value) => Math.abs(a + b - c - value));
      rows[to++] = at(i, y) - [0, a, b, (a + b) >> 1, pa <= pb && pa <= pc ? a : pb <= pc ? b : c][filterOf(y)];
    }
  }
  return rows;
}

// The wide ones take several bands.
const rasters = fc
  .tuple(
    fc.oneof({ arbitrary: fc.integer({ min: 1, max: 20 }), weight: 12 }, fc.constant(2051)),
    fc.integer({ min: 1, max: 14 }),
    fc.constantFrom(...PIXEL_FORMATS.slice(0, 8)),
    fc.nat(),
  )
  .map((settings) => speckle(...settings));

test('rows with any filters are undone', () => {
  const filters = fc.array(fc.nat(4), { minLength: 14, maxLength: 14 });
  const property = fc.property(rasters, filters, (raster, filters) => {
    const undone = createRaster(raster, raster);
    unfilterRows(
      plainlyFiltered(raster, (y) => filters[y]),
      undone,
    );
    expect(fingerprint(undone)).toEqual(fingerprint(raster));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("rows are filtered as the specification says, in two parts, with zlib's checksum", () => {
  const property = fc.property(rasters, fc.nat(), (raster, cut) => {
    const rows = cut % raster.height;
    const first = filterRows(raster, 0, rows, 1);
    const second = filterRows(raster, rows, raster.height - rows, first.checksum);
    const expected = plainlyFiltered(raster, () => 4);
    expect(Buffer.concat([first.filtered, second.filtered]).equals(expected)).toBe(true);
    expect(second.checksum).toBe(deflateSync(expected).subarray(-4).readInt32BE());
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('an unknown filter is refused', () => {
  expect(() => unfilterRows(Uint8Array.of(5, 0), speckle(1, 1, PIXEL_FORMATS[0]))).toThrow('unknown filter');
});
