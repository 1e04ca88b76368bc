// Applied again and again, a generator leads each pixel of the hole out of it, forwards on one side and backwards on
// the other. If the pattern really runs through the hole, the two places look alike. That is the test of a repeat.
import { widen, type Box } from '../../../numeric/box';
import { compose, invert, MATRIX_LENGTH, translation, type Matrix3 } from '../../../numeric/matrix3';
import { addressOf, NULL_ADDRESS } from '../../../runtime/wasm';
import type { Exclusion } from '../priors/priors';
import { POLISH, type Aligner } from './align';
import type { Analysis } from './analysis';
import type { Cell } from './cells';
import { distanceBetween } from './edges';
import { isMild, stepAt, stepLength } from './generators';
import { COLOUR_FLOATS, KNOWN_LABEL } from './layout';
import bindStructure from './structure.generated';

/** A generator's powers, each aligned on its own so that errors do not add up. */
export interface Orbit {
  forward: Matrix3[];
  backward: Matrix3[];
}

/** For each pixel of a box of `grid`, the power that fills it, counted from 1 over both lists, and its error. */
export interface OrbitFill {
  labels: Uint8Array;
  errors: Float32Array;
  meanError: number;
  /** The fraction of the pixels whose error is below the trial's `maxError`. */
  cover: number;
  /** The fraction of those where the two fills differ all the same, and which are left out. */
  oddness: number;
  /** The mean difference in brightness between the two fills, as a fraction of white. */
  lightChange: number;
}

/** Where and how an orbit is tested. */
export interface Trial {
  grid: Analysis;
  box: Box;
  /** The level whose colours are compared, which is the grid's or a finer one. */
  sampled: Analysis;
  excluded?: Exclusion;
  /** The error of a pixel with only one source. */
  missingCost: number;
  /** Multiplies the errors. */
  gain: number;
  maxError: number;
  /** Whether the hole touches the photo's edge. */
  isAtEdge: boolean;
  /** Errors are averaged over about this many pixels of the grid to each side. */
  radius: number;
  /** Of two sources the nearer is copied. This adds to a backward one's steps. */
  backwardBias: number;
}

const MAX_POWERS = 20;
/** The brightness lane of a white pixel. */
const WHITE = 511;
/** A power that aligns further than this many pixels from where it was expected has found something else. */
const MAX_DRIFT = 3;

/** The generator is squared until its step is at least `minStep` long, as longer steps leave fewer seams. */
export function orbitOf(
  aligner: Aligner,
  generator: Matrix3,
  { centre, box }: Cell,
  minStep: number,
): Orbit | undefined {
  const polish = (matrix: Matrix3) => {
    const { transform, overlap } = aligner.refine(matrix, centre, POLISH);
    const drift = distanceBetween(stepAt(transform, centre), stepAt(matrix, centre));
    return overlap > 0.05 && drift < MAX_DRIFT * aligner.analysis.scale ? transform : matrix;
  };
  if (stepLength(generator, centre) < 2 * aligner.analysis.scale) return undefined;
  for (let k = 0; k < 4 && stepLength(generator, centre) < minStep; k++)
    generator = polish(compose(generator, generator));
  const step = stepAt(generator, centre);
  const length = stepLength(generator, centre);
  if (!(length >= minStep / 2)) return undefined;
  const span = (Math.abs(step.x) * box.width + Math.abs(step.y) * box.height) / length;
  const [forward, backward] = [generator, polish(invert(generator))].map((first) => {
    const powers = [first];
    while (powers.length < Math.min(MAX_POWERS, span / length + 1)) {
      const next = polish(compose(first, powers.at(-1)!));
      const advance = distanceBetween(stepAt(next, centre), stepAt(powers.at(-1)!, centre));
      if (!isMild(next, centre) || advance < length / 3) break;
      powers.push(next);
    }
    return powers;
  });
  return { forward, backward };
}

export function testOrbit({ forward, backward }: Orbit, trial: Trial): OrbitFill {
  const { grid, box, sampled } = trial;
  const { arena } = grid;
  const { width, height } = box;
  const area = width * height;
  const [a, b] = [0, 1].map(() => {
    const fill = { colours: arena.take(Float32Array, COLOUR_FLOATS * area), labels: arena.take(Uint8Array, area) };
    grid.wasm().startFill(box.x, box.y, width, height, addressOf(fill.labels));
    return fill;
  });
  const wasm = sampled.wasm();
  const matrix = arena.take(Float32Array, MATRIX_LENGTH);
  const shift = (trial.excluded?.level ?? 0) - Math.log2(sampled.scale);
  const excluded = shift >= 0 ? trial.excluded : undefined;
  const { x, y } = sampled.features;
  /** Whether the fill is whole afterwards. */
  const extend = (fill: typeof a, other: typeof a, powers: Matrix3[], firstLabel: number) =>
    powers.some((power, k) => {
      matrix.set(onGrid(power, trial));
      return (
        0 ===
        wasm.extendFill(
          width,
          height,
          addressOf(matrix),
          firstLabel + k,
          addressOf(sampled.usable),
          sampled.stride,
          addressOf(fill.colours),
          addressOf(fill.labels),
          addressOf(other.labels),
          excluded ? addressOf(excluded.bytes) : NULL_ADDRESS,
          excluded?.width ?? 0,
          shift,
          x,
          y,
        )
      );
    });
  const firstBackward = forward.length + 1;
  const isWhole = [extend(a, b, forward, 1), extend(b, a, backward, firstBackward)];
  // Where the hole touches the photo's edge it has one side only, and the second source lies further along that.
  if (!isWhole[0] && trial.isAtEdge) extend(a, b, backward, firstBackward);
  if (!isWhole[1] && trial.isAtEdge) extend(b, a, forward, 1);

  const terms = arena.take(Float32Array, 4 * area);
  wasm.compareFills(width, height, addressOf(a.colours), addressOf(b.colours), addressOf(a.labels), addressOf(terms));
  const narrow = boxSums(grid, terms, box, 2);
  const wide = boxSums(grid, boxSums(grid, terms, box, trial.radius), box, trial.radius);
  const ranks = arena.take(Float32Array, KNOWN_LABEL + 1).fill(Infinity);
  forward.forEach((_, k) => (ranks[1 + k] = k));
  backward.forEach((_, k) => (ranks[firstBackward + k] = k + trial.backwardBias));
  const errors = arena.take(Float32Array, area);
  const totals = arena.take(Float32Array, 4);
  wasm.finishErrors(
    area,
    addressOf(wide),
    addressOf(narrow),
    trial.missingCost,
    trial.gain,
    trial.maxError,
    addressOf(a.labels),
    addressOf(b.labels),
    addressOf(ranks),
    addressOf(errors),
    addressOf(totals),
  );
  const [count, sum, below, odd] = totals;
  return {
    labels: a.labels,
    errors,
    meanError: sum / count,
    cover: below / count,
    oddness: odd / below,
    lightChange: lightChangeOf(a, b),
  };
}

function lightChangeOf(a: { colours: Float32Array; labels: Uint8Array }, b: typeof a): number {
  let sum = 0;
  let count = 1;
  for (let i = 0; i < a.labels.length; i += 7) {
    const difference = Math.abs(a.colours[COLOUR_FLOATS * i] - b.colours[COLOUR_FLOATS * i]);
    if (a.labels[i] === KNOWN_LABEL || Number.isNaN(difference)) continue;
    sum += difference;
    count++;
  }
  return sum / count / WHITE;
}

/** Excludes all around the box that does not look like its neighbour in the orbit, such as furniture before a wall. */
export function unrepeatedAround({ forward, backward }: Orbit, trial: Trial): Exclusion | undefined {
  const { grid, sampled } = trial;
  const { arena, features } = grid;
  if (features.x > 0 || features.y > 0) return undefined;
  const box = widen(trial.box, 3 * trial.radius, features);
  const matrices = arena.take(Float32Array, 3 * MATRIX_LENGTH);
  [translation(0, 0), forward[0], backward[0]].forEach((power, k) =>
    matrices.set(onGrid(power, { ...trial, box }), MATRIX_LENGTH * k),
  );
  const terms = arena.take(Float32Array, 4 * box.width * box.height);
  const wasm = sampled.wasm();
  wasm.measureRepetition(box.width, box.height, addressOf(matrices), addressOf(terms));
  const sums = boxSums(grid, terms, box, 2);
  const bytes = arena.take(Uint8Array, features.width * features.height).fill(1);
  for (let y = 0; y < box.height; y++)
    wasm.markUnrepeated(
      box.width,
      addressOf(sums, 4 * y * box.width),
      addressOf(bytes, (box.y + y) * features.width + box.x),
    );
  return { bytes, width: features.width, height: features.height, level: Math.log2(grid.scale) };
}

/** The transform as it takes positions in the trial's box to those of the sampled level. */
function onGrid(transform: Matrix3, { grid, box, sampled }: Trial): Matrix3 {
  return compose(invert(sampled.toFinest), transform, grid.toFinest, translation(box.x, box.y));
}

function boxSums({ arena }: Analysis, terms: Float32Array, { width, height }: Box, radius: number): Float32Array {
  const { sumLines } = bindStructure(arena.memory);
  const sums = arena.take(Float32Array, terms.length);
  const release = arena.mark();
  const rows = arena.take(Float32Array, terms.length);
  sumLines(addressOf(terms), addressOf(rows), height, width, width, 1, radius);
  sumLines(addressOf(rows), addressOf(sums), width, 1, height, width, radius);
  release();
  return sums;
}
