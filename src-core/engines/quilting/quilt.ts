import type { Box, Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Arena, Memory } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Atlas } from './atlas';
import type { Lattice } from './lattice';
import { EMPTY } from './layout';
import bindQuilting from './quilting.generated';

/** The result while patches are being placed. Lengths are in reduced pixels. It can be sent to another thread. */
export interface Quilt extends Size {
  memory: Memory;
  atlas: Atlas;
  wrap: Wrap;
  seed: number;
  lattice: Lattice;
  /** How much `UsagePenalty` counts in the choice of a patch, from 0 to 1. */
  usageWeight: number;
  /** The spacing of the patches that first cover the canvas, and so about the side of what stays visible of each. */
  pitch: number;
  /** For each pixel, the position in the atlas that it copies, or `EMPTY`. */
  canvas: Int32Array;
  /** The canvas at every `atlas.cellSize`th pixel. It changes only between rounds, so any thread may read all of it. */
  coarseMap: Int32Array;
  /** For each cell of the atlas, how many positions of `coarseMap` lie in it. */
  usage: Int32Array;
  /** The sum of `usage` for each row of cells. */
  rowUsage: Int32Array;
}

type QuiltPlan = Omit<Quilt, 'memory' | 'canvas' | 'coarseMap' | 'usage' | 'rowUsage'>;

export type QuiltWasm = ReturnType<typeof bindQuilting>;

/**
 * How fast the square root of a seam's cost grows with each level of brightness. It draws seams into dark places,
 * which are mostly the joints and shadows between objects.
 */
const SEAM_LUMA_WEIGHT = 0.016;
const PIXELS_PER_CHECKPOINT = 2 ** 20;

export function createQuilt(arena: Arena, plan: QuiltPlan, checkpoint: () => void): Quilt {
  const { width, height, atlas } = plan;
  const canvas = arena.take(Int32Array, width * height);
  for (let from = 0; from < canvas.length; from += PIXELS_PER_CHECKPOINT) {
    checkpoint();
    canvas.fill(EMPTY, from, from + PIXELS_PER_CHECKPOINT);
  }
  return {
    ...plan,
    memory: arena.memory,
    canvas,
    coarseMap: arena.zeros(Int32Array, Math.ceil(width / atlas.cellSize) * Math.ceil(height / atlas.cellSize)),
    usage: arena.zeros(Int32Array, atlas.usableFraction.length),
    rowUsage: arena.zeros(Int32Array, atlas.height / atlas.cellSize),
  };
}

/** This thread's instance of the WebAssembly module, pointed at the quilt's atlas and canvas. */
export function bindQuilt({ memory, atlas, canvas, width, height, wrap, lattice }: Quilt): QuiltWasm {
  const wasm = bindQuilting(memory);
  wasm.setAtlas(addressOf(atlas.sharp), addressOf(atlas.blurred), addressOf(atlas.usable), atlas.width);
  wasm.setCanvas(addressOf(canvas), width, height, wrap.x, wrap.y);
  // On a lattice the joints line up anyway, and a dark place is as likely to be a dark brick.
  wasm.setSeamLumaWeight(lattice.x && lattice.y ? 0 : SEAM_LUMA_WEIGHT);
  return wasm;
}

/**
 * Divides an axis of `length` pixels into blocks, and lists those that the `count` pixels from `from` on touch.
 * Where that range wraps around an edge, a block's `start` is unwrapped too: below 0, or from `length` on.
 */
export function blocksAlong(from: number, count: number, blockSize: number, length: number, wraps: boolean) {
  const blocks: { index: number; start: number }[] = [];
  for (const shift of wraps ? [-length, 0, length] : [0]) {
    const first = Math.max(0, from - shift);
    const end = Math.min(length, from + count - shift);
    if (first >= end) continue;
    for (let index = Math.floor(first / blockSize); index * blockSize < end; index++) {
      blocks.push({ index, start: index * blockSize + shift });
    }
  }
  return blocks;
}

/** Brings `coarseMap` and the usage counts up to date with a box of the canvas. */
export function updateUsage(quilt: Quilt, box: Box): void {
  const { atlas, canvas, coarseMap, width, height, wrap } = quilt;
  const { cellSize } = atlas;
  const columns = blocksAlong(box.x, box.width, cellSize, width, wrap.x);
  for (const { index: row } of blocksAlong(box.y, box.height, cellSize, height, wrap.y)) {
    const rowStart = row * Math.ceil(width / cellSize);
    for (let i = 0; i < columns.length; i++) {
      const { index } = columns[i];
      const before = coarseMap[rowStart + index];
      const now = canvas[(row * width + index) * cellSize];
      if (before === now) continue;
      addUsage(quilt, before, -1);
      addUsage(quilt, now, 1);
      coarseMap[rowStart + index] = now;
    }
  }
}

function addUsage({ atlas: { width, cellSize }, usage, rowUsage }: Quilt, position: number, change: number): void {
  if (position === EMPTY) return;
  const y = (position / width) | 0;
  const row = (y / cellSize) | 0;
  const column = ((position - y * width) / cellSize) | 0;
  usage[row * ((width / cellSize) | 0) + column] += change;
  rowUsage[row] += change;
}
