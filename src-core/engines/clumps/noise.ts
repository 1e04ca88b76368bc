import type { MipRect } from '../../image/tiles';
import type { Box, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { hash } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindFields from './fields.generated';
import { takePadded, upsample } from './upsample';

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

const CELLS_PER_CLUMP = 5;
const MIN_CELLS = 6;
/** The finest octave has cells of this many pixels, up to twice that. */
const FINEST_CELL = 1.5;
/** An octave that is a little finer than a reduced picture still moves its borders, unless it is as weak as this. */
const FAINT_OCTAVE = 0.1;
/** Finer octaves are plain noise: their direction and their grid are too small to see. */
const SHAPED_OCTAVES = 3;
/** The standard deviation of a B-spline surface through independent values of deviation 1. */
const SPLINE_DEVIATION = 0.48;
/** The kernel's standard deviation across a clump, in cells, and how many of those it extends for. */
const KERNEL_SIGMA = 1.9;
const KERNEL_CUTOFF = 3;

export interface NoisePlan extends ClumpShape {
  seed: number;
}

interface Octave {
  grid: Size;
  seed: number;
  deviation: number;
  isShaped: boolean;
}

/**
 * Writes `rect` of a fractal noise (fBm) that covers `size`, with a standard deviation of about 1. It always tiles,
 * whatever its direction, as each octave is white noise on a torus, filtered there. `target` is from `takePadded`.
 *
 * An octave that would take more than `maxProducts` to filter is right only in the middle of `rect`, and repeats that.
 */
export function clumpNoise(
  arena: Arena,
  target: Float32Array,
  size: Size,
  rect: MipRect,
  plan: NoisePlan,
  maxProducts = Infinity,
): void {
  const octaves = octavesOf(size, plan, rect.level, maxProducts);
  const taps = clumpTaps(plan);
  const sumUpTo = (last: number) => (cells: Float32Array, box: Box) => {
    const octave = octaves[last];
    if (!octave.isShaped) whiteNoise(arena, cells, octave, box);
    else shapedNoise(arena, cells, octave, box, taps, maxProducts);
    if (last === 0) return;
    const part = { size: octave.grid, rect: { box, level: 0 }, adds: true };
    upsample(arena, cells, part, octaves[last - 1].grid, sumUpTo(last - 1));
  };
  upsample(arena, target, { size, rect }, octaves.at(-1)!.grid, sumUpTo(octaves.length - 1));
}

/** About how many cells the octaves have in `rect`, and how many products it takes to filter them. */
export function effortOfNoise(size: Size, { box, level }: MipRect, plan: NoisePlan, maxProducts = Infinity) {
  const taps = Math.PI * (KERNEL_CUTOFF * KERNEL_SIGMA) ** 2 * plan.stretch;
  const effort = { cells: 0, products: 0 };
  for (const { grid, isShaped } of octavesOf(size, plan, level, maxProducts)) {
    const cells = (grid.width * grid.height * box.width * box.height) / (size.width * size.height);
    effort.cells += cells;
    if (isShaped) effort.products += Math.min(maxProducts, taps * cells);
  }
  return effort;
}

/** The part of the noise's standard deviation that a picture still has at a mip level. */
export function deviationKept(size: Size, plan: NoisePlan, level: number, maxProducts = Infinity): number {
  const deviationAt = (level: number) =>
    Math.hypot(
      ...octavesOf(size, plan, level, maxProducts).map(
        ({ deviation, isShaped }) => deviation * (isShaped ? 1 : SPLINE_DEVIATION),
      ),
    );
  return deviationAt(level) / deviationAt(0);
}

/** From coarse to fine. A reduced picture leaves out those that it cannot show, and enlarges clumps that are as small. */
function octavesOf(size: Size, plan: NoisePlan, level: number, maxProducts: number): Octave[] {
  const coarsest = Math.min(plan.clumpSize, Math.max(size.width, size.height)) / CELLS_PER_CLUMP;
  const first = Math.max(FINEST_CELL, coarsest / Math.sqrt(plan.stretch), FINEST_CELL * 2 ** (level - 1));
  const count = 1 + Math.floor(Math.log2(first / FINEST_CELL));
  const gain = 0.25 + 0.55 * plan.roughness;
  const total = Math.hypot(...Array.from({ length: count }, (_, octave) => gain ** octave));
  const shown = Math.max(1, count - level);
  const hasNext =
    maxProducts === Infinity && shown < count && shown === count - level && gain ** shown / total > FAINT_OCTAVE;
  return Array.from({ length: shown + Number(hasNext) }, (_, octave) => {
    const cells = (length: number) => Math.max(MIN_CELLS, Math.round((length * 2 ** octave) / first));
    const strength = gain ** octave / total;
    const isShaped = octave < SHAPED_OCTAVES && (octave === 0 || first / 2 ** octave >= 2 * FINEST_CELL);
    return {
      grid: { width: cells(size.width), height: cells(size.height) },
      seed: hash(plan.seed, octave),
      deviation: isShaped ? strength : strength / SPLINE_DEVIATION / 2,
      isShaped,
    };
  });
}

/**
 * The cells of `box` and `margin` more around it, which are from its other side if it `repeats`. They are hashed by
 * position from the centre, so that a larger clump size zooms in on the same clumps.
 */
function whiteNoise(
  arena: Arena,
  cells: Float32Array,
  { grid, seed, deviation }: Octave,
  box: Box,
  margin = 0,
  repeats = false,
): void {
  const [columns, rows] = (
    [
      ['x', 'width'],
      ['y', 'height'],
    ] as const
  ).map(([at, side]) => {
    const keys = takePadded(arena, Int32Array, box[side] + 2 * margin);
    for (let i = 0; i < keys.length; i++) {
      const cell = box[at] + (repeats ? wrap(i - margin, box[side]) : i - margin);
      keys[i] = wrap(cell, grid[side]) - (grid[side] >> 1);
    }
    return keys;
  });
  const scale = (deviation * Math.sqrt(3)) / 2 ** 31;
  bindFields(arena.memory).whiteNoise(
    addressOf(cells),
    addressOf(columns),
    addressOf(rows),
    columns.length,
    rows.length,
    seed,
    scale,
  );
}

function shapedNoise(
  arena: Arena,
  cells: Float32Array,
  octave: Octave,
  box: Box,
  taps: Tap[],
  maxProducts: number,
): void {
  const shrink = Math.min(1, Math.sqrt(maxProducts / (taps.length * box.width * box.height)));
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(shrink * side));
  const [left, top] = [(box.width - width) >> 1, (box.height - height) >> 1];
  const part = { x: box.x + left, y: box.y + top, width, height };
  const margin = taps.reduce((most, { x, y }) => Math.max(most, x, y), 0);
  const stride = width + 2 * margin;
  const white = takePadded(arena, Float32Array, stride * (height + 2 * margin));
  whiteNoise(arena, white, octave, part, margin, shrink < 1);
  const offsets = arena.take(Int32Array, taps.length);
  const weights = arena.take(Float32Array, taps.length);
  taps.forEach(({ x, y, weight }, i) => {
    offsets[i] = white.BYTES_PER_ELEMENT * ((y + margin) * stride + x + margin);
    weights[i] = weight;
  });
  const filtered = shrink < 1 ? takePadded(arena, Float32Array, width * height) : cells;
  bindFields(arena.memory).convolve(
    addressOf(filtered),
    width,
    height,
    addressOf(white),
    stride,
    addressOf(offsets),
    addressOf(weights),
    taps.length,
  );
  for (let y = 0; filtered !== cells && y < box.height; y++) {
    const row = wrap(y - top, height) * width;
    for (let x = 0, column = wrap(-left, width); x < box.width; x++, column = column + 1 < width ? column + 1 : 0) {
      cells[y * box.width + x] = filtered[row + column];
    }
  }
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
