import { sameSize, type Size } from '../numeric/box';
import { clampToEdge, wrap as wrapAround, type Wrap } from '../numeric/edges';
import { LANCZOS_3 } from '../numeric/filters';
import { rowResampler } from '../numeric/resample';
import { ringingLimits, storeClamped } from '../numeric/ringing';
import { checkSize } from './limits';
import { createRaster, type Raster } from './raster';

/**
 * Separable Lanczos-3 resampling, weighted by alpha and with no conversion to linear light. Along `wrap`, each edge
 * continues at the opposite one. sharp is not used: it can neither wrap nor keep floats, it rounds colours under low
 * alpha, and it differs between its builds.
 */
export async function resizeRaster(raster: Raster, size: Size, { wrap }: { wrap?: Wrap } = {}): Promise<Raster> {
  if (sameSize(raster, size)) return raster;
  checkSize(size, 'The resized picture');
  const result = createRaster(size, raster);
  const edges = { x: wrap?.x ? wrapAround : clampToEdge, y: wrap?.y ? wrapAround : clampToEdge };
  const readRow = rowResampler(raster, size, LANCZOS_3, edges);
  const limits = ringingLimits(raster);
  const row = new Float64Array(size.width * raster.channels);
  for (let y = 0; y < size.height; y++) {
    readRow(y, row);
    storeClamped(row, limits, result.samples.subarray(y * row.length));
  }
  return result;
}
