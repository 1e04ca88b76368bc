import { wrapOrClamp } from '../../numeric/edges';
import type { Size } from '../../numeric/box';
import { hash } from '../../numeric/random';
import { createPlane, BSplineUpsampler, type Plane } from '../../numeric/plane';

export interface ClumpShape {
  /** The width of a clump in pixels. */
  clumpSize: number;
  /** How many times longer than wide it is. */
  stretch: number;
  /** Where its length points, in degrees clockwise from horizontal. */
  direction: number;
  /** From 0 for round outlines to 1 for ragged ones. */
  roughness: number;
}

export const WRAP_BOTH = { x: true, y: true };

const CELLS_PER_CLUMP = 5;
const MIN_CELLS = 6;
/** The finest octave has cells of this many pixels, up to twice that. */
const FINEST_CELL = 1.5;
/** Finer octaves are plain noise: their direction and their grid are too small to see. */
const SHAPED_OCTAVES = 3;
/** The standard deviation of a B-spline surface through independent values of deviation 1. */
const SPLINE_DEVIATION = 0.48;
/** The kernel's standard deviation across a clump, in cells, and how many of those it extends for. */
const KERNEL_SIGMA = 1.9;
const KERNEL_CUTOFF = 3;

/**
 * Fractal noise (fBm) with a standard deviation of about 1, to be upsampled to `size`. It always tiles, whatever its
 * direction, as each octave is white noise on a torus, filtered there.
 */
export function clumpNoise(size: Size, shape: ClumpShape, seed: number, checkpoint: () => void): Plane {
  const coarsest = Math.min(shape.clumpSize, Math.max(size.width, size.height)) / CELLS_PER_CLUMP;
  const first = Math.max(FINEST_CELL, coarsest / Math.sqrt(shape.stretch));
  const octaves = 1 + Math.floor(Math.log2(first / FINEST_CELL));
  const gain = 0.25 + 0.55 * shape.roughness;
  const total = Math.hypot(...Array.from({ length: octaves }, (_, octave) => gain ** octave));
  let sum: Plane | undefined;
  for (let octave = 0; octave < octaves; octave++) {
    const cells = (length: number) => Math.max(MIN_CELLS, Math.round((length * 2 ** octave) / first));
    const grid = { width: cells(size.width), height: cells(size.height) };
    const strength = gain ** octave / total;
    const shaped = octave < SHAPED_OCTAVES && (octave === 0 || first / 2 ** octave >= 2 * FINEST_CELL);
    let plane = whiteNoise(grid, hash(seed, octave), shaped ? strength : strength / SPLINE_DEVIATION / 2, checkpoint);
    if (shaped) plane = convolveWrapped(plane, clumpTaps(shape), checkpoint);
    const coarser = sum && new BSplineUpsampler(sum, grid, WRAP_BOTH);
    for (let y = 0; coarser && y < grid.height; y++) {
      checkpoint();
      coarser.addRow(y, 1, plane.values.subarray(y * grid.width));
    }
    sum = plane;
  }
  return sum!;
}

/** Hashed by position from the centre, so that a larger clump size zooms in on the same clumps. */
function whiteNoise(grid: Size, seed: number, deviation: number, checkpoint: () => void): Plane {
  const plane = createPlane(grid);
  const { width, height, values } = plane;
  const scale = (deviation * Math.sqrt(3)) / 2 ** 31;
  for (let y = 0; y < height; y++) {
    checkpoint();
    for (let x = 0; x < width; x++) {
      values[y * width + x] = scale * (hash(seed, x - (width >> 1), y - (height >> 1)) | 0);
    }
  }
  return plane;
}

interface Tap {
  x: number;
  y: number;
  weight: number;
}

/**
 * An anisotropic centre-surround kernel like the Ricker wavelet, (1 - 0.4 r²) exp(-r² / 2), scaled to keep the noise's
 * variance. Its negative ring damps the lowest frequencies, so no large part of the picture goes without clumps.
 */
function clumpTaps({ stretch, direction }: ClumpShape): Tap[] {
  const [cos, sin] = [Math.cos((direction * Math.PI) / 180), Math.sin((direction * Math.PI) / 180)];
  const radius = Math.ceil(KERNEL_CUTOFF * KERNEL_SIGMA * stretch);
  const taps: Tap[] = [];
  for (let y = -radius; y <= radius; y++) {
    for (let x = -radius; x <= radius; x++) {
      const squared = (((x * cos + y * sin) / stretch) ** 2 + (y * cos - x * sin) ** 2) / KERNEL_SIGMA ** 2;
      if (squared <= KERNEL_CUTOFF ** 2) taps.push({ x, y, weight: (1 - 0.4 * squared) * Math.exp(-squared / 2) });
    }
  }
  const length = Math.hypot(...taps.map(({ weight }) => weight));
  return taps.map((tap) => ({ ...tap, weight: tap.weight / length }));
}

function convolveWrapped({ width, height, values }: Plane, taps: Tap[], checkpoint: () => void): Plane {
  const plane = createPlane({ width, height });
  const sums = plane.values;
  for (let y = 0; y < height; y++) {
    checkpoint();
    for (const tap of taps) {
      const from = wrapOrClamp(y + tap.y, height, true) * width;
      const to = y * width;
      const shift = wrapOrClamp(tap.x, width, true);
      const { weight } = tap;
      for (let x = 0; x < width - shift; x++) sums[to + x] += weight * values[from + x + shift];
      for (let x = width - shift; x < width; x++) sums[to + x] += weight * values[from + x + shift - width];
    }
  }
  return plane;
}
