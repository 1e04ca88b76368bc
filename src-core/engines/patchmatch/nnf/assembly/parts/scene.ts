// What the matching works on. The caller sets these by name before each call: see `sceneOf` in ../../matching.ts.
/* eslint-disable prefer-const */
import { CELL_ADDRESS, CELL_MATCH, CELL_WORDS, RADIUS } from '../../layout';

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
export let reach: i32 = 0;
export let jumps: i32 = 0;
export let leastWeight: f32 = 0;
export let rimFreedom: f32 = 0;
export let conformity: f32 = 0;
export let floor: f32 = 0;

export function cellAt(field: usize, column: i32, row: i32): usize {
  return field + 4 * CELL_WORDS * (row * columns + column);
}

export function matchOf(cell: usize): i32 {
  return load<i32>(cell, 4 * CELL_MATCH);
}

/** The address of the top left pixel of the source patch with this centre. */
export function cornerOf(match: i32): usize {
  return source + 16 * (((match >> 16) - RADIUS) * sourceWidth + (match & 0xffff) - RADIUS);
}

export function setMatch(cell: usize, match: i32): void {
  store<i32>(cell, match, 4 * CELL_MATCH);
  store<usize>(cell, cornerOf(match), 4 * CELL_ADDRESS);
}
