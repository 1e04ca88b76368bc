import type { Box, Size } from '../../numeric/box';
import { type Arena, type Memory } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import type { Atlas } from './atlas';
import type { Axis } from './periods';
import { bytes } from './quilting.generated';

export interface Wrap {
  x: boolean;
  y: boolean;
}

/** Keeps pieces in step with a pattern that repeats along one axis. */
interface Beat {
  /** The period in the atlas, and on the canvas. They differ by less than the eye can see. */
  period: number;
  canvasPeriod: number;
  /** For each sheet, how far from its corner the pattern is as it is at the canvas's. */
  phases: number[];
  /** How many pixels a piece may be out of step. */
  slack: number;
}

export interface Beats {
  x?: Beat;
  y?: Beat;
  /** For staggered courses: a piece that is i periods across must be i * `rise` down, modulo `count`. */
  bond?: { count: number; rise: number };
}

/** The result while it is pieced together, at the atlas's scale. All of it can be sent to another thread. */
export interface Quilt extends Size {
  memory: Memory;
  atlas: Atlas;
  wrap: Wrap;
  seed: number;
  beats: Beats;
  /** How much wear counts against a piece, from 0 to 1. */
  thrift: number;
  /** The distance between the first pieces. */
  pitch: number;
  /** A position in the atlas for each pixel, or 0. */
  canvas: Int32Array;
  /** The canvas at every `atlas.step`th pixel. It changes only between rounds, so any piece may read all of it. */
  ledger: Int32Array;
  /** For each cell of the atlas, how many entries of the ledger lie in it. */
  uses: Int32Array;
  /** The same for each row of cells. */
  rowUses: Int32Array;
}

/** Where a piece is to go. The window may pass the canvas's edges. */
export interface Site {
  window: Box;
  /** The part in which the piece must leave no gap. A site without one is a repair, made only if it helps. */
  cell?: Box;
  /** An axis along which the piece is to lie where it does in the sample. */
  fixed?: Axis;
  /** Tells the site's random numbers from those of others. */
  key: number;
}

type Loop =
  | 'useAtlas'
  | 'useCanvas'
  | 'useWindow'
  | 'lift'
  | 'paste'
  | 'survey'
  | 'aim'
  | 'scan'
  | 'slide'
  | 'drawRings'
  | 'bestRing'
  | 'cut'
  | 'gain';

export type Loops = Record<Loop, (...values: number[]) => number>;

/** How fast the root of a seam's cost grows with brightness. Dark places are joints and shadows, where things end. */
const GLARE = 0.016;

const loopsOn = wasmModule<Loops>(bytes);

type QuiltPlan = Omit<Quilt, 'memory' | 'canvas' | 'ledger' | 'uses' | 'rowUses'>;

export function createQuilt(arena: Arena, plan: QuiltPlan, checkpoint: () => void): Quilt {
  const { width, height, atlas } = plan;
  const canvas = arena.take(Int32Array, width * height);
  for (let from = 0; from < canvas.length; from += 2 ** 20) {
    checkpoint();
    canvas.fill(0, from, from + 2 ** 20);
  }
  return {
    ...plan,
    memory: arena.memory,
    canvas,
    ledger: arena.zeros(Int32Array, Math.ceil(width / atlas.step) * Math.ceil(height / atlas.step)),
    uses: arena.zeros(Int32Array, atlas.stock.length),
    rowUses: arena.zeros(Int32Array, atlas.height / atlas.step),
  };
}

/** A side of a few pixels has no room for a seam, and is not wrapped. */
export function wrapFor({ width, height }: Size, wanted: Wrap): Wrap {
  return { x: wanted.x && width >= 4, y: wanted.y && height >= 4 };
}

/** This thread's loops, set to work on the quilt. */
export function loopsFor({ memory, atlas, canvas, width, height, wrap, beats }: Quilt): Loops {
  const loops = loopsOn(memory);
  // In a regular pattern the joints meet anyway, and a dark place is as likely a dark brick.
  const glare = beats.x && beats.y ? 0 : GLARE;
  loops.useAtlas(atlas.sharp.byteOffset, atlas.soft.byteOffset, atlas.usable.byteOffset, atlas.width, glare);
  loops.useCanvas(canvas.byteOffset, width, height, Number(wrap.x), Number(wrap.y));
  return loops;
}

/** The cells of side `side` that a range touches along an axis, each with its start as the range sees it. */
export function cellsAlong(from: number, count: number, side: number, length: number, wraps: boolean) {
  const cells: { index: number; start: number }[] = [];
  for (const shift of wraps ? [-length, 0, length] : [0]) {
    const [first, end] = [Math.max(0, from - shift), Math.min(length, from + count - shift)];
    if (first >= end) continue;
    for (let index = Math.floor(first / side); index * side < end; index++) {
      cells.push({ index, start: index * side + shift });
    }
  }
  return cells;
}

/** Brings the ledger and the counts of use up to date with a part of the canvas. */
export function takeStock(quilt: Quilt, box: Box): void {
  const { atlas, canvas, ledger, width, height, wrap } = quilt;
  const { step } = atlas;
  const columns = cellsAlong(box.x, box.width, step, width, wrap.x);
  for (const { index: row } of cellsAlong(box.y, box.height, step, height, wrap.y)) {
    const first = row * Math.ceil(width / step);
    for (let i = 0; i < columns.length; i++) {
      const { index } = columns[i];
      const before = ledger[first + index];
      const now = canvas[(row * width + index) * step];
      if (before === now) continue;
      countUse(quilt, before, -1);
      countUse(quilt, now, 1);
      ledger[first + index] = now;
    }
  }
}

function countUse({ atlas: { width, step }, uses, rowUses }: Quilt, position: number, change: number): void {
  if (position === 0) return;
  const y = (position / width) | 0;
  const row = (y / step) | 0;
  uses[row * ((width / step) | 0) + (((position - y * width) / step) | 0)] += change;
  rowUses[row] += change;
}
