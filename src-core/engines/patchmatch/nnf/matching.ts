import type { Box, Point, Size } from '../../../numeric/box';
import type { Arena } from '../../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../../runtime/wasm';
import { runSerially, type Work } from '../../../runtime/work';
import type { Target } from './target';
import { NNF_WORDS, REUSE_BLOCK_SHIFT } from './layout';
import kernel, { matchingWasm, SCRATCH_WORDS, type Pass } from './patchmatch.kernel';
import type { Source } from './source';

/** The weights of the patch cost. The penalties multiply the difference between patches: 0.1 adds a tenth. */
export interface CostWeights {
  /** The weights of chroma, of gradient energy at full size, and of that at the level's scale. Brightness has 1. */
  chroma: number;
  fineTexture: number;
  texture: number;
  /** From 0 to 1, how much of the patches' mean difference in colour is taken out as a bias, which the vote adds back. */
  biasTolerance: number;
  /** Added to every difference, so that the penalties still count among perfect matches. */
  costFloor: number;
  /** The penalty for each pixel between a patch and its source. */
  distanceCost: number;
  /** The penalty for each of a patch's four neighbours that has another offset. */
  coherence: number;
  /** How fast that penalty falls as more of a patch is known, so that offsets may change often along the rim. */
  rimRelaxation: number;
  /** From 0 to 1, how much `selectSources` favours a pixel that many patches offer, for smoother seams. */
  majorityBonus: number;
  /** How fast a prior's novelty counts for less as more of a patch is known, so that a rare edge can carry on. */
  noveltyRelaxation: number;
}

/** A target, what it copies from, and at what costs. */
export interface Matching {
  arena: Arena;
  target: Target;
  source: Source;
  costs: CostWeights;
  /** Where the result's origin lies in the source's whole level, for `distanceCost`. */
  home?: Point;
  /** A further cost for each block of the source: see `updateReusePenalty`. */
  reusePenalty?: Float32Array;
  prior?: Prior;
}

/** Costs that depend on where a patch lies and where it copies from. They are held for a coarse level of the source. */
export interface Prior extends Size {
  /** How many of these pixels make one of the level that is matched. */
  scale: number;
  /** For each pixel of a box around the target, its zone. */
  zones: Uint8Array;
  zoneBox: Box;
  /** For each source pixel and each of the `ZONES`, a cost that is added to the patch's. */
  novelty: Float32Array;
  /** For each offset and each zone, a factor on the patch's cost. The offset 0 lies at `centre`. */
  offsets: Float32Array;
  centre: Point;
}

/** PatchMatch's random search. Propagation from the four neighbours is always tried. */
export interface Search {
  /** One sample within this radius of the best match so far, and one within each half of it. */
  searchRadius: number;
  /** Samples from anywhere in the source. If distance has a cost, every other one is from near the patch. */
  randomSamples: number;
  /** Patches with a lower mean weight, from 0 to 1, are left as they are. */
  minWeight?: number;
}

/** Work that yields its passes, so that it can run on one thread or on many, with the same result. */
export type Passes<Result = void> = Generator<Pass, Result, void>;

/** A band holds about this many patches or pixels. It is fixed, as it decides the result. */
const BAND_PATCHES = 2 ** 12;
const BAND_PIXELS = 2 ** 14;
/** Comparing or drawing a patch costs about as much as visiting this many pixels. */
const PATCH_COST = 8;

/** One iteration of PatchMatch (Barnes et al.). Alternate `backward` from pass to pass. */
export function patchMatchPass(matching: Matching, search: Search, seed: number, backward: boolean): Pass {
  const { nnf, previousNnf, columns, rows } = matching.target;
  const band = Math.max(4, Math.ceil(BAND_PATCHES / columns));
  // A band reads only the rows that border on it.
  const length = columns * NNF_WORDS;
  const keep = (row: number) => previousNnf.set(nnf.subarray(row * length, (row + 1) * length), row * length);
  for (let row = 0; row < rows; row += band) [row, Math.min(rows, row + band) - 1].forEach(keep);
  const effort = columns * rows * (3 + search.randomSamples + Math.log2(1 + search.searchRadius));
  const uniforms = uniformsOf(matching, search);
  return { memory: matching.arena.memory, uniforms, rows, band, effort, action: { name: 'search', seed, backward } };
}

/** Sets each unknown pixel to the weighted mean of the patches over it (Wexler et al.). */
export function vote(matching: Matching): Pass {
  return overPixels(matching, { name: 'vote' });
}

/** One source pixel for each pixel of the target's planes, as (y << 16) + x, or -1. Vote first. */
export function* selectSources(matching: Matching): Passes<Int32Array> {
  const { arena, target, source } = matching;
  const choices = arena.take(Int32Array, target.width * target.height);
  const scratch = arena.take(Int32Array, SCRATCH_WORDS * Math.ceil(target.height / pixelBand(target)));
  yield overPixels(matching, {
    name: 'select',
    usable: addressOf(source.usable),
    choices: addressOf(choices),
    scratch,
  });
  return choices;
}

/** An array for `Matching.reusePenalty`. A centre (x, y) is in block (x, y) >> `REUSE_BLOCK_SHIFT`. */
export function createReusePenalty(arena: Arena, { width, height }: Source): Float32Array {
  return arena.zeros(Float32Array, ((width >> REUSE_BLOCK_SHIFT) + 1) * ((height >> REUSE_BLOCK_SHIFT) + 1));
}

/** Sets `reusePenalty` to `price` for each use of a block of the source past `freeUses`. Copying a block whole is one use. */
export function updateReusePenalty(
  matching: Matching,
  reusePenalty: Float32Array,
  price: number,
  freeUses: number,
): void {
  wasmFor(matching).updateReusePenalty(addressOf(reusePenalty), reusePenalty.length, price, freeUses);
}

/** Gives the active patches random matches. Vote next, as after the two functions below. */
export function initRandomNnf(matching: Matching, seed: number): void {
  wasmFor(matching).initRandomNnf(seed);
}

/** Matches each patch with the source patch that lies `shift` from its own place in the result. */
export function initShiftedNnf(matching: Matching, shift: Point): void {
  const { box } = matching.target;
  wasmFor(matching).initShiftedNnf(box.x + shift.x, box.y + shift.y);
}

/** Takes the matches of another target of the same level and step. */
export function initNnfFrom(matching: Matching, other: Target): void {
  wasmFor(matching).initNnfFrom(addressOf(other.nnf));
}

/** Gives each patch the doubled offset of the nearest patch of `coarse`, a target of the level above. */
export function upsampleNnf(matching: Matching, coarse: Target): void {
  const { source } = matching;
  const { box } = matching.target;
  const [x, y] = [box.x - 2 * coarse.box.x, box.y - 2 * coarse.box.y];
  wasmFor(matching).upsampleNnf(
    addressOf(coarse.nnf),
    coarse.columns,
    coarse.rows,
    coarse.step,
    x,
    y,
    source.x,
    source.y,
  );
}

function wasmFor(matching: Matching) {
  return matchingWasm(matching.arena.memory, uniformsOf(matching));
}

/** Runs on this thread alone, as inside a kernel. */
export function runSerial<Result>(passes: Passes<Result>, checkpoint: () => void): Result {
  for (let next = passes.next(); ; next = passes.next()) {
    if (next.done) return next.value;
    runSerially(kernel, next.value, bandsOf(next.value), checkpoint);
  }
}

/** Runs the large passes on several threads. */
export async function runParallel<Result>(passes: Passes<Result>, work: Work): Promise<Result> {
  try {
    for (let next = passes.next(); ; next = passes.next()) {
      if (next.done) return next.value;
      const pass = next.value;
      await work.parallelFor(kernel, pass, bandsOf(pass), { cost: PATCH_COST * pass.effort });
    }
  } finally {
    passes.return(undefined as Result);
  }
}

function bandsOf({ rows, band }: Pass): number {
  return Math.ceil(rows / band);
}

function overPixels(matching: Matching, action: Pass['action']): Pass {
  const { target, arena } = matching;
  const effort = target.width * target.height;
  return {
    memory: arena.memory,
    uniforms: uniformsOf(matching),
    rows: target.height,
    band: pixelBand(target),
    effort,
    action,
  };
}

function pixelBand({ width }: Target): number {
  return Math.ceil(BAND_PIXELS / width);
}

function uniformsOf(
  { target, source, costs, home = { x: 0, y: 0 }, reusePenalty, prior }: Matching,
  search?: Search,
): Pass['uniforms'] {
  return {
    noveltyRelaxation: costs.noveltyRelaxation,
    chroma: costs.chroma,
    fineTexture: costs.fineTexture,
    texture: costs.texture,
    biasTolerance: costs.biasTolerance,
    costFloor: costs.costFloor,
    distanceCost: costs.distanceCost,
    coherence: costs.coherence,
    rimRelaxation: costs.rimRelaxation,
    majorityBonus: costs.majorityBonus,
    minWeight: search?.minWeight ?? 0,
    searchRadius: search?.searchRadius ?? 0,
    randomSamples: search?.randomSamples ?? 0,
    source: addressOf(source.pixels),
    sourceWidth: source.width,
    sourceHeight: source.height,
    invalidCounts: addressOf(source.invalidCounts),
    maxInvalid: source.maxInvalid,
    validCentres: addressOf(source.validCentres),
    validCentreCount: source.validCentres.length,
    reusePenalty: reusePenalty ? addressOf(reusePenalty) : NULL_ADDRESS,
    target: addressOf(target.pixels),
    targetWidth: target.width,
    weights: addressOf(target.weights),
    isUnknown: addressOf(target.isUnknown),
    overlapsAcross: addressOf(target.overlapsAcross),
    overlapsDown: addressOf(target.overlapsDown),
    nnf: addressOf(target.nnf),
    previousNnf: addressOf(target.previousNnf),
    columns: target.columns,
    rows: target.rows,
    step: target.step,
    homeX: home.x + target.box.x - source.x,
    homeY: home.y + target.box.y - source.y,
    novelty: prior ? addressOf(prior.novelty) : NULL_ADDRESS,
    offsetFactors: prior ? addressOf(prior.offsets) : NULL_ADDRESS,
    zones: prior ? addressOf(prior.zones) : NULL_ADDRESS,
    priorScale: prior?.scale ?? 0,
    priorWidth: prior?.width ?? 0,
    priorHeight: prior?.height ?? 0,
    zonesWidth: prior?.zoneBox.width ?? 0,
    zonesHeight: prior?.zoneBox.height ?? 0,
    zonesX: prior ? (target.box.x + 0.5) * prior.scale - prior.zoneBox.x : 0,
    zonesY: prior ? (target.box.y + 0.5) * prior.scale - prior.zoneBox.y : 0,
    noveltyX: prior ? (source.x + 0.5) * prior.scale : 0,
    noveltyY: prior ? (source.y + 0.5) * prior.scale : 0,
    offsetsX: prior ? prior.centre.x + 0.5 : 0,
    offsetsY: prior ? prior.centre.y + 0.5 : 0,
  };
}
