// Claims the parts of a hole that a repeating pattern runs through, in perspective or not.
import { intersect, widen, type Point } from '../../../numeric/box';
import { translation, type Matrix3 } from '../../../numeric/matrix3';
import { hashUnit } from '../../../numeric/random';
import { addressOf } from '../../../runtime/wasm';
import type { Exclusion } from '../priors/priors';
import { ALL } from './align';
import type { Analysis } from './analysis';
import { cellsOf, type Cell } from './cells';
import type { Claims } from './claims';
import { alignersOf, findGenerators, type Aligners, stepAt, type Generator } from './generators';
import { orbitOf, testOrbit, unrepeatedAround, type Orbit, type OrbitFill, type Trial } from './orbits';

interface Setting {
  /** The hole's, in pixels of the finest level. */
  radius: number;
  strays?: Exclusion;
  tries: number;
  seed: number;
}

/** The repeat that claimed most, for showing the artist its plane. */
export interface Repeat {
  transform: Matrix3;
  centre: Point;
  radius: number;
}

/** One power of an orbit, and what is needed to align it at the finer levels. */
interface Power {
  transform: Matrix3;
  generator: Generator;
  cell: Cell;
  aligners: Aligners;
}

/** Orbits are tested on the pixels of the level where the hole's radius is at most this. */
const GRID_RADIUS = 48;
/** Above this error a pixel is left to PatchMatch. */
const MAX_ERROR = 0.4;
/** Short steps are tested on finer detail, which agrees less. */
const MAX_SHORT_ERROR = 0.55;
/** An orbit that suits less of its cell than this agrees by chance. */
const MIN_COVER = 0.25;
/** An orbit takes pixels from another only if it is this many times better, so that the fill is no patchwork. */
const MARGIN = 1.6;
/** As fractions of the hole's radius: the shortest step, the same where that fails, and the reach of the test. */
const STEP = 0.45;
const SHORT_STEP = 0.12;
const TEST_RADIUS = 0.3;
/** Only a generator that fits this well earns a second, costlier test. */
const GOOD_FIT = 0.7;

/** `levels` run from the finest to the coarsest. */
export function claimRepeats(
  levels: Analysis[],
  claims: Claims,
  setting: Setting,
  checkpoint: () => void,
): Repeat | undefined {
  const { radius, seed } = setting;
  const grid = levels.find(({ scale }) => radius / scale <= GRID_RADIUS) ?? levels.at(-1)!;
  const { arena, features } = grid;
  const errors = arena.take(Float32Array, grid.box.width * grid.box.height).fill(MAX_ERROR);
  // For each pixel of the grid's box, an index into `powers`, or 0.
  const owners = arena.zeros(Int32Array, errors.length);
  const powers: (Power | undefined)[] = [undefined];
  let most = { taken: 0, repeat: undefined as Repeat | undefined };
  for (const cell of cellsOf(grid, radius)) {
    checkpoint();
    const box = intersect(widen(grid.fromFinest(cell.box), Math.ceil(radius / grid.scale / 2), features), grid.box);
    if (!box) continue;
    const powersBefore = powers.length;
    const aligners = alignersOf(levels, cell, radius);
    for (const generator of findGenerators(levels, levels.indexOf(grid), aligners, cell, radius, setting.tries)) {
      checkpoint();
      const release = arena.mark();
      const backwardBias = 2 * hashUnit(seed, powers.length) - 1;
      const trial = {
        grid,
        box,
        sampled: grid,
        excluded: setting.strays,
        missingCost: 0.6,
        gain: 1,
        maxError: MAX_ERROR,
        radius: Math.max(2, Math.round((TEST_RADIUS * radius) / grid.scale)),
        backwardBias,
      };
      const best = bestFill(
        generator,
        aligners,
        cell,
        radius,
        trial,
        levels[generator.level],
        powers.length === powersBefore,
      );
      let taken = 0;
      for (let y = 0; best && y < box.height; y++) {
        const at = (box.y + y - grid.box.y) * grid.box.width + box.x - grid.box.x;
        taken += grid
          .wasm()
          .takeBetter(
            box.width,
            addressOf(best.fill.labels, y * box.width),
            addressOf(best.fill.errors, y * box.width),
            powers.length - 1,
            MARGIN,
            addressOf(owners, at),
            addressOf(errors, at),
          );
      }
      release();
      if (!best || taken === 0) continue;
      for (const transform of [...best.orbit.forward, ...best.orbit.backward])
        powers.push({ transform, generator, cell, aligners });
      if (taken > most.taken)
        most = { taken, repeat: { transform: best.orbit.forward[0], centre: cell.centre, radius } };
      if (best.fill.meanError < MAX_ERROR / 2) break;
    }
  }
  if (most.taken > 0) writeClaims(grid, owners, errors, powers, claims, radius);
  return most.taken > (radius / grid.scale) ** 2 ? most.repeat : undefined;
}

/** Tests with long steps on the grid's own colours, and if that fails, in the ways that suit fine patterns. */
function bestFill(
  generator: Generator,
  aligners: Aligners,
  cell: Cell,
  radius: number,
  trial: Trial,
  aligned: Analysis,
  isLastResort: boolean,
) {
  const aligner = aligners(generator.level);
  let best: { orbit: Orbit; fill: OrbitFill } | undefined;
  const test = (orbit: Orbit, changes: Partial<Trial>, limit = Infinity) => {
    const fill = testOrbit(orbit, { ...trial, ...changes });
    if (fill.cover > MIN_COVER && fill.meanError < Math.min(limit, best?.fill.meanError ?? Infinity))
      best = { orbit, fill };
  };
  const hasFailed = () => !best || best.fill.meanError > MAX_ERROR - 0.05;
  const long = orbitOf(aligner, generator.transform, cell, STEP * radius);
  if (long) test(long, {});
  if (long && hasFailed() && aligned !== trial.grid) test(long, { sampled: aligned });
  // Only a narrow band of the pattern may be left around the hole, which long steps would jump over.
  // The fill is then made of many slivers, so it is taken whole or not at all.
  const short =
    !best &&
    isLastResort &&
    generator.fit > GOOD_FIT &&
    orbitOf(aligner, generator.transform, cell, SHORT_STEP * radius);
  if (short) {
    const excluded = unrepeatedAround(short, { ...trial, sampled: aligned });
    if (excluded)
      test(
        short,
        { sampled: aligned, excluded, missingCost: 0.15, gain: MAX_ERROR / MAX_SHORT_ERROR },
        MAX_ERROR * 0.8,
      );
  }
  return best;
}

function writeClaims(
  grid: Analysis,
  owners: Int32Array,
  errors: Float32Array,
  powers: (Power | undefined)[],
  claims: Claims,
  radius: number,
): void {
  const { box, scale, features } = grid;
  const counts = new Int32Array(powers.length);
  for (let i = 0; i < owners.length; i++) counts[owners[i]]++;
  const labels = powers.map((power, k) => {
    if (!power || counts[k] < 0.03 * (radius / scale) ** 2) return 0;
    let { transform } = power;
    for (let level = power.generator.level - 1; level >= 0; level--) {
      const refined = power.aligners(level).refine(transform, power.cell.centre, [ALL, ALL, ALL]);
      if (refined.overlap > 0.05) transform = refined.transform;
    }
    return claims.add(snapped(transform, power.cell), claims.newPatch());
  });
  const shift = Math.log2(scale);
  const { x: left, y: top, width, height } = claims.box;
  for (let y = 0, i = 0; y < height; y++) {
    const row = (((top + y) >> shift) - features.y - box.y) * box.width - features.x - box.x;
    for (let x = left; x < left + width; x++, i++) {
      claims.labels[i] = labels[owners[row + (x >> shift)]];
      claims.confidence[i] = 255 * (1 - errors[row + (x >> shift)]);
    }
  }
}

/** A shift by whole pixels in place of a transform that is all but one, so that nothing is resampled. */
function snapped(transform: Matrix3, { centre, box }: Cell): Matrix3 {
  const step = stepAt(transform, centre);
  const [x, y] = [Math.round(step.x), Math.round(step.y)];
  const misses = [-0.35, 0.35].flatMap((across) =>
    [-0.35, 0.35].map((down) => {
      const own = stepAt(transform, { x: centre.x + across * box.width, y: centre.y + down * box.height });
      return Math.hypot(own.x - x, own.y - y);
    }),
  );
  return Math.max(...misses) < 0.5 ? translation(x, y) : transform;
}
