// Claims the parts of a hole that a repeating pattern runs through, in perspective or not.
import { intersect, widen, type Point } from '../../../numeric/box';
import type { Matrix3 } from '../../../numeric/matrix3';
import { hashUnit } from '../../../numeric/random';
import { addressOf } from '../../../runtime/wasm';
import type { Exclusion } from '../priors/priors';
import { POLISH, type Aligner } from './align';
import type { Analysis } from './analysis';
import { cellsOf, type Cell } from './cells';
import { snapped, type Claims } from './claims';
import { alignersOf, findGenerators, type Aligners, type Generator } from './generators';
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

interface Tested {
  generator: Generator;
  orbit: Orbit;
  fill: OrbitFill;
}

/** Above this error a pixel is left to PatchMatch. */
const MAX_ERROR = 0.4;
/** Short steps are tested on finer detail, which agrees less. */
const MAX_SHORT_ERROR = 0.6;
/** An orbit that suits less of its cell than this agrees by chance. */
const MIN_COVER = 0.25;
/** Where two sides differ more in brightness, the seam correction would take their meeting for an outline. */
const MAX_LIGHT_CHANGE = 0.2;
/** With short steps it may differ this much, as PatchMatch has too little of the pattern to do better. */
const MAX_SHORT_LIGHT_CHANGE = 0.35;
/** With more gaps than this for what does not repeat, a doubtful fill is too ragged for PatchMatch to finish. */
const MAX_ODDNESS = 0.1;
/** An orbit takes pixels from another only if it is this many times better, so that the fill is no patchwork. */
const MARGIN = 1.6;
/** As fractions of the hole's radius: the shortest step, the same where that fails, and the reach of the test. */
const STEP = 0.45;
const SHORT_STEP = 0.12;
const TEST_RADIUS = 0.3;
/** Only a generator that fits this well earns a second, costlier test. */
const GOOD_FIT = 0.66;

/** `levels` run from the finest to the coarsest. */
export function claimRepeats(
  levels: Analysis[],
  claims: Claims,
  setting: Setting,
  checkpoint: () => void,
): Repeat | undefined {
  const { radius, seed } = setting;
  // Orbits are tested on the pixels of this level. A coarser one would lose a fine pattern.
  const grid = levels[Math.min(2, levels.length - 1)];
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
    const aligners = alignersOf(levels, cell, radius);
    const generators = findGenerators(levels, aligners, cell, radius, setting.tries);
    const trialOf = (): Trial => ({
      grid,
      box,
      sampled: grid,
      excluded: setting.strays,
      missingCost: 0.6,
      gain: 1,
      maxError: MAX_ERROR,
      isAtEdge: grid.isOutside(box.x - 1, box.y - 1) || grid.isOutside(box.x + box.width + 1, box.y + box.height + 1),
      radius: Math.max(2, Math.round((TEST_RADIUS * radius) / grid.scale)),
      backwardBias: 2 * hashUnit(seed, powers.length) - 1,
    });
    const take = ({ generator, orbit, fill }: Tested) => {
      let taken = 0;
      for (let y = 0; y < box.height; y++) {
        const at = (box.y + y - grid.box.y) * grid.box.width + box.x - grid.box.x;
        taken += grid
          .wasm()
          .takeBetter(
            box.width,
            addressOf(fill.labels, y * box.width),
            addressOf(fill.errors, y * box.width),
            powers.length - 1,
            MARGIN,
            addressOf(owners, at),
            addressOf(errors, at),
          );
      }
      for (const transform of [...orbit.forward, ...orbit.backward])
        powers.push({ transform, generator, cell, aligners });
      if (taken > most.taken) most = { taken, repeat: { transform: orbit.forward[0], centre: cell.centre, radius } };
    };
    const powersBefore = powers.length;
    for (const generator of generators) {
      checkpoint();
      const release = arena.mark();
      const tested = withLongSteps(generator, aligners(generator.level), cell, radius, trialOf());
      if (tested) take(tested);
      release();
      if (tested && tested.fill.meanError < MAX_ERROR / 2) break;
    }
    if (powers.length > powersBefore) continue;
    const release = arena.mark();
    const tested = bestOf(
      generators.map((generator) => withShortSteps(generator, aligners(generator.level), cell, radius, trialOf())),
      MAX_SHORT_LIGHT_CHANGE,
    );
    if (tested) take(tested);
    release();
  }
  if (most.taken > 0) writeClaims(grid, owners, errors, powers, claims, radius);
  return most.taken > (radius / grid.scale) ** 2 ? most.repeat : undefined;
}

/** Tests on the grid's own colours, and if that fails on those that the generator was aligned on, for a fine pattern. */
function withLongSteps(
  generator: Generator,
  aligner: Aligner,
  cell: Cell,
  radius: number,
  trial: Trial,
): Tested | undefined {
  const orbit = orbitOf(aligner, generator.transform, cell, STEP * radius);
  if (!orbit) return undefined;
  const fills = [testOrbit(orbit, trial)];
  if (fills[0].meanError > MAX_ERROR - 0.05 && aligner.analysis.scale < trial.grid.scale)
    fills.push(testOrbit(orbit, { ...trial, sampled: aligner.analysis }));
  return bestOf(fills.map((fill) => ({ generator, orbit, fill })));
}

/**
 * Only a narrow band of the pattern may be left around the hole, which long steps would jump over. The fill is then
 * made of many slivers, so it is taken whole, gaps and all, or not at all.
 */
function withShortSteps(
  generator: Generator,
  aligner: Aligner,
  cell: Cell,
  radius: number,
  trial: Trial,
): Tested | undefined {
  const orbit = generator.fit > GOOD_FIT && orbitOf(aligner, generator.transform, cell, SHORT_STEP * radius);
  const fine = { ...trial, sampled: aligner.analysis, missingCost: 0.15, gain: MAX_ERROR / MAX_SHORT_ERROR };
  const excluded = orbit && unrepeatedAround(orbit, fine);
  if (!excluded) return undefined;
  const fill = testOrbit(orbit, { ...fine, excluded });
  return fill.meanError < MAX_ERROR ? { generator, orbit, fill: { ...fill, oddness: 0 } } : undefined;
}

function bestOf(candidates: (Tested | undefined)[], maxLightChange = MAX_LIGHT_CHANGE): Tested | undefined {
  // Of two orbits, the one that stays in the same light leaves less for the seam correction.
  const costOf = ({ meanError, lightChange }: OrbitFill) => meanError + lightChange;
  const isFit = ({ cover, oddness, meanError, lightChange }: OrbitFill) =>
    cover > MIN_COVER && lightChange < maxLightChange && (oddness < MAX_ODDNESS || meanError < 0.7 * MAX_ERROR);
  return candidates
    .filter((tested): tested is Tested => tested !== undefined && isFit(tested.fill))
    .sort((a, b) => costOf(a.fill) - costOf(b.fill))[0];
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
      const refined = power.aligners(level).refine(transform, power.cell.centre, POLISH);
      if (refined.overlap > 0.05) transform = refined.transform;
    }
    return claims.add(snapped(transform, power.cell.box), claims.newPatch());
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
