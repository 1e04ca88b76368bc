import { colourChannels, type Raster } from '../../image/raster';
import { addressOf } from '../../runtime/wasm';
import bindBorderEffects from './border-effects.generated';
import type { Band } from './borders';
import { EXPOSURE_ONE, EXPOSURE_SHIFT, OCCLUSION_LANES, OCCLUSION_ONE, POINT_LENGTH, Q15_ONE } from './layout';
import { MEAN_HEIGHT, HEIGHT_PER_DEVIATION, type Relief } from './relief';

/** Contact shadows, a cheap ambient occlusion: the borders are splatted on a coarse grid, blurred and sampled again. */
export interface Shadows {
  /** From 0 to 1. */
  strength: number;
  /** They darken the colours, and not only an occlusion map. */
  inColour: boolean;
  /** The side of a cell in pixels, which is at least 1. */
  cell: number;
  reliefs: Relief[];
}

/** The size of the features that cast a shadow, in cells. */
const CELLS_PER_FEATURE = 3.5;
/** A border darkens what is within this many cells: one each for splatting, blurring and sampling. */
export const SHADOW_RADIUS = 3;

/**
 * The exposure table: how strongly the shadow falls on each relief height. It is a falling logistic curve, so that what
 * stands high, such as a leaf or the top of a stone, keeps its light.
 */
const EXPOSURES = Array.from({ length: (256 >> EXPOSURE_SHIFT) + 1 }, (_, i) => {
  const deviations = ((i << EXPOSURE_SHIFT) - MEAN_HEIGHT) / HEIGHT_PER_DEVIATION;
  return Math.round((EXPOSURE_ONE * 1.6) / (1 + 3 ** (deviations - 0.7)));
});

export function shadowsOf(reliefs: Relief[], strength: number, inColour = true): Shadows {
  return {
    strength,
    inColour,
    reliefs,
    cell: Math.max(3, ...reliefs.map(({ featureSize }) => featureSize / CELLS_PER_FEATURE)),
  };
}

/** The light that each pixel of the band loses, of `OCCLUSION_ONE`. */
export function occlusionOf(band: Band, shadows: Shadows): Uint8Array {
  const { arena, width, top, bottom, labels } = band;
  const { grid, stride, firstRow, cellsPerPixelX, cellsPerPixelY } = shadowGridOf(band, shadows);
  const heights = arena.take(Int32Array, shadows.reliefs.length);
  shadows.reliefs.forEach((relief, k) => {
    heights[k] = addressOf(arena.copyIn(relief.heights.subarray(top * width, bottom * width)));
  });
  const cells = arena.take(Int16Array, width);
  const fractions = arena.take(Int16Array, width);
  for (let x = 0; x < width; x++) {
    const position = (x + 0.5) * cellsPerPixelX + 0.5;
    cells[x] = position;
    fractions[x] = Q15_ONE * (position - cells[x]);
  }
  const exposures = arena.take(Uint8Array, EXPOSURES.length);
  exposures.set(EXPOSURES);
  const occlusion = arena.take(Uint8Array, labels.length + OCCLUSION_LANES).subarray(0, labels.length);
  const { occludeRow } = bindBorderEffects(arena.memory);
  for (let y = top; y < bottom; y++) {
    const position = (y + 0.5) * cellsPerPixelY - 0.5;
    const row = Math.floor(position);
    const start = (y - top) * width;
    occludeRow(
      addressOf(grid, stride * (row - firstRow)),
      addressOf(labels, start),
      addressOf(occlusion, start),
      addressOf(heights),
      addressOf(cells),
      addressOf(fractions),
      addressOf(exposures),
      start,
      stride,
      Q15_ONE * (position - row),
      heights.length,
      width,
    );
  }
  return occlusion;
}

/** The rows of the grid that the band needs. A border between two flat textures casts no shadow. */
function shadowGridOf({ arena, width, height, wrap, top, bottom, points }: Band, { strength, cell, reliefs }: Shadows) {
  const columns = Math.ceil(width / cell);
  const stride = columns + 2;
  const cellsPerPixelX = columns / width;
  const cellsPerPixelY = Math.ceil(height / cell) / height;
  const firstRow = Math.floor(top * cellsPerPixelY) - SHADOW_RADIUS;
  const rowCount = Math.ceil(bottom * cellsPerPixelY) + SHADOW_RADIUS - firstRow;
  // Indexed by label, so the first entry is unused.
  const darknesses = arena.take(Float32Array, 1 + reliefs.length);
  reliefs.forEach((relief, k) => (darknesses[k + 1] = (strength * Math.sqrt(Math.min(1, relief.strength))) / cell));
  const density = arena.take(Float32Array, stride * rowCount);
  const grid = arena.take(Int16Array, stride * rowCount);
  const { splatBorders, blurShadowGrid } = bindBorderEffects(arena.memory);
  splatBorders(
    addressOf(points),
    addressOf(darknesses),
    addressOf(density),
    addressOf(arena.take(Float32Array, 4 * density.length)),
    points.length / POINT_LENGTH,
    stride,
    firstRow,
    rowCount,
    cellsPerPixelX,
    cellsPerPixelY,
  );
  blurShadowGrid(addressOf(density), addressOf(grid), stride, rowCount, wrap.x);
  return { grid, stride, firstRow, cellsPerPixelX, cellsPerPixelY };
}

/** Darkens the pixels from `first` on. */
export function shade(raster: Raster, first: number, occlusion: Uint8Array): void {
  const { samples, channels, depth } = raster;
  const isColour = colourChannels(raster) === 3;
  const rounding = depth === 32 ? 0 : 0.5;
  for (let i = 0, at = first * channels; i < occlusion.length; i++, at += channels) {
    if (occlusion[i] === 0) continue;
    const light = 1 - occlusion[i] / OCCLUSION_ONE;
    samples[at] = samples[at] * light + rounding;
    if (!isColour) continue;
    samples[at + 1] = samples[at + 1] * light + rounding;
    samples[at + 2] = samples[at + 2] * light + rounding;
  }
}
