import { colourChannels, type Raster } from '../../image/raster';
import type { Band } from './borders';
import { edgingOn } from './edging';
import { LEVEL_GROUND, RELIEF_UNIT, type Relief } from './relief';

/** Contact shadows are worked out on a coarse grid that is laid over the whole result. */
export interface Shadows {
  /** From 0 to 1. */
  strength: number;
  /** The side of a cell in pixels, which is at least 1. */
  cell: number;
  reliefs: Relief[];
}

/** The size of the features that cast a shadow, in cells. */
const CELLS_PER_FEATURE = 3.5;
/** A border darkens what is within this many cells: one each for entering it, blurring and reading. */
export const SHADOW_REACH = 3;

/** Of 128, for every sixteenth relief level. What stands high, such as a leaf or the top of a stone, keeps its light. */
const EXPOSURES = Array.from({ length: 17 }, (_, i) =>
  Math.round((128 * 1.6) / (1 + 3 ** ((16 * i - LEVEL_GROUND) / RELIEF_UNIT - 0.7))),
);

export function shadowsOf(reliefs: Relief[], strength: number): Shadows {
  return { strength, reliefs, cell: Math.max(3, ...reliefs.map(({ featureSize }) => featureSize / CELLS_PER_FEATURE)) };
}

/** The light that each pixel of the band loses, of 256. */
export function lossesOf(band: Band, shadows: Shadows): Uint8Array {
  const { arena, width, top, bottom, owners } = band;
  const { creases, stride, firstRow, across, down } = creasesOf(band, shadows);
  const levels = arena.take(Int32Array, shadows.reliefs.length);
  shadows.reliefs.forEach(
    (relief, k) => (levels[k] = arena.copyIn(relief.levels.subarray(top * width, bottom * width)).byteOffset),
  );
  const [cells, fractions] = [0, 1].map(() => arena.take(Int16Array, width));
  for (let x = 0; x < width; x++) {
    const place = (x + 0.5) * across + 0.5;
    cells[x] = place;
    fractions[x] = 2 ** 15 * (place - cells[x]);
  }
  const exposures = arena.take(Uint8Array, EXPOSURES.length);
  exposures.set(EXPOSURES);
  // A row is written eight pixels at a time.
  const losses = arena.take(Uint8Array, owners.length + 8).subarray(0, owners.length);
  const { castShadows } = edgingOn(arena.memory);
  for (let y = top; y < bottom; y++) {
    const place = (y + 0.5) * down - 0.5;
    const [row, start] = [Math.floor(place), (y - top) * width];
    castShadows(
      creases.byteOffset + 2 * stride * (row - firstRow),
      ...[owners, losses].map((array) => array.byteOffset + start),
      ...[levels, cells, fractions, exposures].map((array) => array.byteOffset),
      ...[start, stride, 2 ** 15 * (place - row), levels.length, width],
    );
  }
  return losses;
}

/** The rows of the grid that the band needs. Flat textures make no crease. */
function creasesOf({ arena, width, height, wrap, top, bottom, points }: Band, { strength, cell, reliefs }: Shadows) {
  const columns = Math.ceil(width / cell);
  const [stride, across, down] = [columns + 2, columns / width, Math.ceil(height / cell) / height];
  const firstRow = Math.floor(top * down) - SHADOW_REACH;
  const rowCount = Math.ceil(bottom * down) + SHADOW_REACH - firstRow;
  const depths = arena.take(Float32Array, 1 + reliefs.length);
  reliefs.forEach(({ boldness }, k) => (depths[k + 1] = (strength * Math.sqrt(Math.min(1, boldness))) / cell));
  const lengths = arena.take(Float32Array, stride * rowCount);
  const creases = arena.take(Int16Array, stride * rowCount);
  const { enterBorders, blurCreases } = edgingOn(arena.memory);
  const addresses = [points, depths, lengths].map((array) => array.byteOffset);
  enterBorders(...addresses, points.length / 4, stride, firstRow, rowCount, across, down);
  blurCreases(lengths.byteOffset, creases.byteOffset, stride, rowCount, Number(wrap.x));
  return { creases, stride, firstRow, across, down };
}

/** Darkens the pixels from `first` on. */
export function shade(raster: Raster, first: number, losses: Uint8Array): void {
  const { samples, channels, depth } = raster;
  const isColour = colourChannels(raster) === 3;
  const rounding = depth === 32 ? 0 : 0.5;
  for (let i = 0, at = first * channels; i < losses.length; i++, at += channels) {
    if (losses[i] === 0) continue;
    const light = 1 - losses[i] / 256;
    samples[at] = samples[at] * light + rounding;
    if (!isColour) continue;
    samples[at + 1] = samples[at + 1] * light + rounding;
    samples[at + 2] = samples[at + 2] * light + rounding;
  }
}
