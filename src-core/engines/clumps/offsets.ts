import type { Arena } from '../../runtime/arena';
import { Labeller, NO_NARROW_BAND } from './labeller';
import { solveNarrowBand, gatherPixels } from './narrow-band';
import type { PriorityField } from './priority-field';

interface Solution {
  offsets: Int32Array;
  /** How many of the free pixels each texture got. */
  counts: number[];
}

/** Wider than any difference between two priorities. */
const WHOLE_RANGE = 2 ** 17;
/** The sizes of the coarse stages, in pixels. The solution of each is the start for the next. */
const SAMPLE_SIZES = [2 ** 11, 2 ** 15];
/** Offsets that were solved on n pixels are off by less than about LEAD_SCALE / sqrt(n), which sets the narrow band. */
const LEAD_SCALE = 12_000;
const BLOCK_PIXELS = 8192;
/** The fraction of the picture by which a share may be off. Two textures always get the nearest possible. */
const TOLERANCE = 3e-4;
const MAX_ATTEMPTS = 8;

/** The stages for `solveOffsets`: ever larger subsamples of a field, and last all of it. */
export function coarseToFine(field: PriorityField): PriorityField[] {
  const area = field.priorities[0].length;
  return [...SAMPLE_SIZES.filter((size) => 2 * size <= area).map((size) => subsample(field, size)), field];
}

/**
 * Finds the offsets that give each texture its fraction of the free pixels, and fills `labels`. The offsets are the
 * dual variables of an optimal transport problem, like the weights of a capacity-constrained power diagram. Each stage
 * starts from the offsets of the one before, so it passes over its pixels once and then iterates on a narrow band only.
 */
export function solveOffsets(
  arena: Arena,
  stages: PriorityField[],
  fractions: number[],
  labels: Uint8Array,
  checkpoint: () => void,
): Solution {
  const solver = { arena, fractions, offsets: new Int32Array(fractions.length), checkpoint };
  let maxLead = WHOLE_RANGE;
  let counts: number[] = [];
  for (const stage of stages) {
    const size = stage.priorities[0].length;
    counts = refine(solver, stage, maxLead, labels.subarray(0, size));
    maxLead = Math.ceil(LEAD_SCALE / Math.sqrt(size));
  }
  return { offsets: solver.offsets, counts };
}

/** Fills `labels` by offsets that were found from other pixels of the same picture. */
export function applyOffsets(
  arena: Arena,
  field: PriorityField,
  fractions: number[],
  offsets: Int32Array,
  labels: Uint8Array,
) {
  labelBlocks({ arena, fractions, offsets, checkpoint() {} }, field, presentIn(fractions), NO_NARROW_BAND, labels);
}

const presentIn = (fractions: number[]) => fractions.flatMap((fraction, k) => (fraction > 0 ? [k] : []));

interface Solver {
  arena: Arena;
  fractions: number[];
  offsets: Int32Array;
  checkpoint(): void;
}

/**
 * A stratified sample: a pixel from each of `size` equal runs. Golden-ratio jitter avoids aliasing with rows of bricks.
 */
export function subsample({ priorities, painted }: PriorityField, size: number): PriorityField {
  const run = priorities[0].length / size;
  const pixels = new Uint32Array(size);
  for (let i = 0; i < size; i++) pixels[i] = (i + (Math.imul(i, 0x9e3779b9) >>> 0) / 2 ** 32) * run;
  return {
    priorities: priorities.map((all) => gatherPixels(all, pixels, new Int16Array(size))),
    painted: painted && gatherPixels(painted, pixels, new Uint8Array(size)),
  };
}

/** Corrects the offsets and fills `labels`. Gives each texture's count of the free pixels. */
function refine(solver: Solver, field: PriorityField, maxLead: number, labels: Uint8Array): number[] {
  const { arena, fractions, offsets, checkpoint } = solver;
  const present = presentIn(fractions);
  // A small sample need not be solved much more closely than its own sampling error.
  const tolerance = Math.max(1, TOLERANCE * labels.length, 0.05 * Math.sqrt(labels.length));
  for (let attempt = 1; ; attempt++, maxLead = Math.min(WHOLE_RANGE, 4 * maxLead)) {
    const release = arena.mark();
    const { pixels, counts } = labelBlocks(solver, field, present, maxLead, labels);
    if (present.length < 2) return counts;
    const free = counts.reduce((sum, count) => sum + count, pixels.length);
    const targets = fractions.map((fraction, k) => fraction * free - counts[k]);
    const before = offsets.slice();
    const narrowBand = { pixels, priorities: field.priorities, present, targets, maxLead, tolerance };
    const solved = solveNarrowBand(arena, narrowBand, offsets, checkpoint);
    for (let i = 0; i < pixels.length; i++) labels[pixels[i]] = solved.labels[i];
    release();
    // If the offsets moved apart by less than `maxLead`, no pixel outside the band changed its label. Otherwise the
    // stage is repeated with a wider band.
    const moves = present.map((k) => offsets[k] - before[k]);
    if (Math.max(...moves) - Math.min(...moves) < maxLead || attempt === MAX_ATTEMPTS) {
      return counts.map((count, k) => count + solved.counts[k]);
    }
  }
}

/** `Labeller.label` for a field of any size, which is copied into the arena a block at a time. */
function labelBlocks(
  solver: Solver,
  { priorities, painted }: PriorityField,
  present: number[],
  maxLead: number,
  labels: Uint8Array,
) {
  const { arena } = solver;
  const labeller = new Labeller(arena, BLOCK_PIXELS, solver.offsets);
  const counts = priorities.map(() => 0);
  // Only the pages that are written take memory.
  const pixels = arena.take(Uint32Array, labels.length);
  const release = arena.mark();
  let length = 0;
  for (let start = 0; start < labels.length; start += BLOCK_PIXELS) {
    solver.checkpoint();
    const end = Math.min(labels.length, start + BLOCK_PIXELS);
    const block = {
      priorities: priorities.map((all) => arena.copyIn(all.subarray(start, end))),
      painted: painted && arena.copyIn(painted.subarray(start, end)),
    };
    const inBand = labeller.label(block, present, maxLead, counts);
    release();
    for (let i = 0; i < inBand.length; i++) pixels[length++] = start + inBand[i];
    labels.set(labeller.labels.subarray(0, end - start), start);
  }
  return { pixels: pixels.subarray(0, length), counts };
}
