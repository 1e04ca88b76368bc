import type { Point } from '../../../numeric/box';
import type { Arena } from '../../../runtime/arena';
import type { Work } from '../../../runtime/work';
import type { Canvas } from './canvas';
import { CELL_WORDS, CROWD_SHIFT } from './layout';
import kernel, { matchingLoops, SCRATCH_BYTES, type Pass } from './patches.kernel';
import type { Source } from './source';

/** What makes one match better than another. Costs multiply the difference between patches: 0.1 adds a tenth. */
export interface Taste {
  /** The weights of chroma, of gradient energy at full size, and of that at the level's scale. Brightness has 1. */
  chroma: number;
  fineGrain: number;
  grain: number;
  /** From 0 to 1, how much of a patch's mean difference in colour is forgiven, and made up for in the vote. */
  tolerance: number;
  /** Added to every difference, so that costs still count among perfect matches. */
  floor: number;
  /** The cost of each pixel between a patch and its source. */
  nearness: number;
  /** The cost of each of a cell's four neighbours whose piece it does not carry on. */
  coherence: number;
  /** How fast that cost falls as a patch's mean weight rises, so that pieces may be small on a rim. */
  rimFreedom: number;
  /** From 0 to 1, how much `choose` favours a pixel that many patches offer, for smoother cuts. */
  conformity: number;
}

/** A canvas, what it copies from, and how. */
export interface Matching {
  arena: Arena;
  canvas: Canvas;
  source: Source;
  taste: Taste;
  /** Where the result's origin lies in the source's whole level, for `nearness`. */
  home?: Point;
  /** A further cost for each block of the source: see `priceRepeats`. */
  crowd?: Float32Array;
}

/** How widely a sweep looks. Every cell also tries to carry on each neighbour's piece. */
export interface Search {
  /** Tries near the best match so far, within this radius and then within each half of it. */
  reach: number;
  /** Tries anywhere in the source. */
  jumps: number;
  /** Cells whose patch has a lower mean weight, from 0 to 1, are left as they are. */
  leastWeight?: number;
}

/** Work that yields its passes, so that it can run on one thread or be spread, with the same result. */
export type Passes<Result = void> = Generator<Pass, Result, void>;

/** A band holds about this many cells or pixels. It is fixed, as it decides the result. */
const BAND_CELLS = 2 ** 12;
const BAND_PIXELS = 2 ** 14;
/** A pass of less effort, about 4 ms, is over before other threads could help. */
const SPREAD_EFFORT = 2 ** 17;

/** Lets each cell look for a better match (PatchMatch, Barnes et al.). Alternate `backward` from sweep to sweep. */
export function sweep(matching: Matching, search: Search, seed: number, backward: boolean): Pass {
  const { cells, cellsBefore, columns, rows } = matching.canvas;
  const band = Math.max(4, Math.ceil(BAND_CELLS / columns));
  // A band reads only the rows that border on it.
  const length = columns * CELL_WORDS;
  const keep = (row: number) => cellsBefore.set(cells.subarray(row * length, (row + 1) * length), row * length);
  for (let row = 0; row < rows; row += band) [row, Math.min(rows, row + band) - 1].forEach(keep);
  const effort = columns * rows * (3 + search.jumps + Math.log2(1 + search.reach));
  const scene = sceneOf(matching, search);
  return { memory: matching.arena.memory, scene, rows, band, effort, action: { name: 'sweep', seed, backward } };
}

/** Redraws the canvas's open pixels from the matches (Wexler et al.). */
export function vote(matching: Matching): Pass {
  return overPixels(matching, { name: 'vote' });
}

/** One source pixel for each pixel of the canvas's planes, as (y << 16) + x, or -1. Vote first. */
export function* choose(matching: Matching): Passes<Int32Array> {
  const { arena, canvas, source } = matching;
  const choices = arena.take(Int32Array, canvas.width * canvas.height);
  const scratch = arena.take(Uint8Array, SCRATCH_BYTES * Math.ceil(canvas.height / pixelBand(canvas))).byteOffset;
  yield overPixels(matching, {
    name: 'choose',
    usable: source.usable.byteOffset,
    choices: choices.byteOffset,
    scratch,
  });
  return choices;
}

/** An array for `Matching.crowd`. A centre (x, y) is in block (x, y) >> `CROWD_SHIFT`. */
export function createCrowd(arena: Arena, { width, height }: Source): Float32Array {
  return arena.zeros(Float32Array, ((width >> CROWD_SHIFT) + 1) * ((height >> CROWD_SHIFT) + 1));
}

/** Sets `crowd` to `price` for each use of a block of the source past `freeUses`. A piece that covers it uses it once. */
export function priceRepeats(matching: Matching, crowd: Float32Array, price: number, freeUses: number): void {
  loopsFor(matching).priceRepeats(crowd.byteOffset, crowd.length, price, freeUses);
}

/** Matches the cells that are at work at random. Vote next, to draw the pixels, as after the two below. */
export function scatter(matching: Matching, seed: number): void {
  loopsFor(matching).scatter(seed);
}

/** Matches each cell with the source patch that lies `shift` from its own place in the result. */
export function shiftCells(matching: Matching, shift: Point): void {
  const { box } = matching.canvas;
  loopsFor(matching).shiftCells(box.x + shift.x, box.y + shift.y);
}

/** Carries each cell's match over from the nearest cell of `coarse`, a canvas of the level above that covers this one. */
export function inherit(matching: Matching, coarse: Canvas): void {
  const { source } = matching;
  const { box } = matching.canvas;
  const [x, y] = [box.x - 2 * coarse.box.x, box.y - 2 * coarse.box.y];
  loopsFor(matching).inherit(
    coarse.cells.byteOffset,
    coarse.columns,
    coarse.rows,
    coarse.step,
    x,
    y,
    source.x,
    source.y,
  );
}

function loopsFor(matching: Matching) {
  return matchingLoops(matching.arena.memory, sceneOf(matching));
}

/** Runs on this thread alone, as inside a kernel. */
export function runHere<Result>(passes: Passes<Result>, checkpoint: () => void): Result {
  for (let next = passes.next(); ; next = passes.next()) {
    if (next.done) return next.value;
    runPass(next.value, checkpoint);
  }
}

/** Shares the large passes with other threads. */
export async function runSpread<Result>(passes: Passes<Result>, work: Work): Promise<Result> {
  try {
    for (let next = passes.next(); ; next = passes.next()) {
      if (next.done) return next.value;
      const pass = next.value;
      if (pass.effort < SPREAD_EFFORT) runPass(pass, work.checkpoint);
      else await work.parallelFor(kernel, pass, Math.ceil(pass.rows / pass.band));
    }
  } finally {
    passes.return(undefined as Result);
  }
}

function runPass(pass: Pass, checkpoint: () => void): void {
  for (let piece = 0; piece * pass.band < pass.rows; piece++) kernel.run(pass, piece, checkpoint);
}

function overPixels(matching: Matching, action: Pass['action']): Pass {
  const { canvas, arena } = matching;
  const effort = canvas.width * canvas.height;
  return {
    memory: arena.memory,
    scene: sceneOf(matching),
    rows: canvas.height,
    band: pixelBand(canvas),
    effort,
    action,
  };
}

function pixelBand({ width }: Canvas): number {
  return Math.ceil(BAND_PIXELS / width);
}

function sceneOf({ canvas, source, taste, home = { x: 0, y: 0 }, crowd }: Matching, search?: Search): Pass['scene'] {
  return {
    chroma: taste.chroma,
    fineGrain: taste.fineGrain,
    grain: taste.grain,
    tolerance: taste.tolerance,
    floor: taste.floor,
    nearness: taste.nearness,
    coherence: taste.coherence,
    rimFreedom: taste.rimFreedom,
    conformity: taste.conformity,
    leastWeight: search?.leastWeight ?? 0,
    reach: search?.reach ?? 0,
    jumps: search?.jumps ?? 0,
    source: source.pixels.byteOffset,
    sourceWidth: source.width,
    sourceHeight: source.height,
    flaws: source.flaws.byteOffset,
    flawsAllowed: source.flawsAllowed,
    spots: source.spots.byteOffset,
    spotCount: source.spots.length,
    crowd: crowd?.byteOffset ?? 0,
    canvas: canvas.pixels.byteOffset,
    canvasWidth: canvas.width,
    weights: canvas.weights.byteOffset,
    open: canvas.open.byteOffset,
    coverAcross: canvas.coverAcross.byteOffset,
    coverDown: canvas.coverDown.byteOffset,
    cells: canvas.cells.byteOffset,
    cellsBefore: canvas.cellsBefore.byteOffset,
    columns: canvas.columns,
    rows: canvas.rows,
    step: canvas.step,
    homeX: home.x + canvas.box.x - source.x,
    homeY: home.y + canvas.box.y - source.y,
  };
}
