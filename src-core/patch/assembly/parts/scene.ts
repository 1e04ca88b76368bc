// What the matching works on. The caller sets these by name before each call: see `sceneOf` in ../../matching.ts.
/* eslint-disable prefer-const */
import { CELL_WORDS } from '../../layout';

export let source: usize = 0;
export let sourceWidth: i32 = 0;
export let sourceHeight: i32 = 0;
export let flaws: usize = 0;
export let flawsAllowed: i32 = 0;
export let spots: usize = 0;
export let spotCount: i32 = 0;
export let crowd: usize = 0;

export let canvas: usize = 0;
export let canvasWidth: i32 = 0;
export let weights: usize = 0;
export let open: usize = 0;
export let coverAcross: usize = 0;
export let coverDown: usize = 0;

export let cells: usize = 0;
export let cellsBefore: usize = 0;
export let columns: i32 = 0;
export let rows: i32 = 0;
export let step: i32 = 0;
export let homeX: i32 = 0;
export let homeY: i32 = 0;

export let chroma: f32 = 0;
export let fineGrain: f32 = 0;
export let grain: f32 = 0;
export let tolerance: f32 = 0;
export let nearness: f32 = 0;
export let coherence: f32 = 0;
export let mirrorCost: f32 = 0;
export let mirrors: i32 = 0;
export let reach: i32 = 0;
export let jumps: i32 = 0;
export let leastWeight: f32 = 0;
export let rimFreedom: f32 = 0;
export let conformity: f32 = 0;
export let floor: f32 = 0;
export let sayTrust: f32 = 0;
export let sayCost: f32 = 0;

export function cellAt(field: usize, column: i32, row: i32): usize {
  return field + 4 * CELL_WORDS * (row * columns + column);
}

/** 1, or -1 if `bit` is set in `turn`. */
export function sign(turn: i32, bit: i32): i32 {
  return turn & bit ? -1 : 1;
}
