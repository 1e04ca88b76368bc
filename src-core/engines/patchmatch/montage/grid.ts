import { intersect, type Box, type Point } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import type { Arena } from '../../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../../runtime/wasm';
import { LANES } from '../nnf/layout';
import { inStrips, type Level } from '../nnf/pyramid';
import type { Target } from '../nnf/target';
import { scaled } from '../region-pyramids';
import { directionOf } from '../structure/edges';
import { BLOCK_SHIFT, CELL, CELL_BYTES, FEATURE_BYTES, HOLE, RING } from './layout';
import bindMontage from './montage.generated';

/** An edge that runs through the hole, in pixels of the finest level, and from 0 to 1 how sure it is. */
export interface Edge {
  points: Point[];
  certainty: number;
}

/** One level of a region, as its pieces are chosen from it. */
export interface Scene {
  level: number;
  features: Level;
  usable: BytePlane;
  /** The hole before anything was claimed, and the box around it. */
  hole: BytePlane;
  box: Box;
  /** The hole's, in pixels of this level. */
  radius: number;
  /** The fill so far. */
  attempt: Target;
  /** The edges that run through the hole. */
  edges: Edge[];
}

/** The ring is this fraction of the hole's radius wide, and at least this many cells. */
const BAND = 0.45;
const MIN_BAND = 2;

/** The cells of the hole and of a ring around it. Positions count from the corner of `window`. See assembly/parts/grid.ts. */
export class Grid {
  readonly window: Box;
  readonly fill: Uint8Array;
  readonly holeCount: number;
  readonly cellCount: number;
  readonly blockCount: number;
  /** See `addLostEdges`. */
  readonly normals: Int8Array;
  private readonly cells: Int32Array;
  private readonly certainty: Uint8Array;
  private readonly slots: Int32Array;
  private readonly depths: Uint8Array;
  private readonly uniforms: Parameters<ReturnType<typeof bindMontage>['setUniforms']>[0];

  constructor(
    readonly arena: Arena,
    readonly scene: Scene,
    checkpoint: () => void,
  ) {
    const { features, usable, hole, box, radius } = scene;
    const band = Math.max(MIN_BAND, Math.round((BAND * radius) / CELL));
    const margin = CELL * (band + 1);
    const block = CELL << BLOCK_SHIFT;
    const [blockColumns, blockRows] = [box.width, box.height].map((side) => Math.ceil((side + 2 * margin) / block));
    const [columns, rows] = [blockColumns << BLOCK_SHIFT, blockRows << BLOCK_SHIFT];
    this.window = { x: box.x - margin, y: box.y - margin, width: CELL * columns, height: CELL * rows };
    this.blockCount = blockColumns * blockRows;
    this.fill = bytesOf(arena, fillIn(arena, scene, this.window), this.window, checkpoint);
    this.cells = arena.take(Int32Array, columns * rows);
    this.certainty = arena.zeros(Uint8Array, columns * rows);
    this.slots = arena.take(Int32Array, columns * rows).fill(-1);
    this.depths = arena.take(Uint8Array, columns * rows);
    this.uniforms = {
      source: addressOf(bytesOf(arena, features.pixels, features, checkpoint)),
      usable: addressOf(usable.bytes),
      width: features.width,
      height: features.height,
      left: this.window.x,
      top: this.window.y,
      columns,
      rows,
      blockColumns,
      blockRows,
      fill: addressOf(this.fill),
      cells: addressOf(this.cells),
      slots: addressOf(this.slots),
      certainty: addressOf(this.certainty),
      cellCount: 0,
      holeCount: 0,
      samples: NULL_ADDRESS,
      isValid: NULL_ADDRESS,
      pieceCount: 0,
    };
    const kinds = addressOf(arena.take(Uint8Array, columns * rows));
    const wasm = this.wasm();
    wasm.classifyCells(addressOf(hole.bytes), addressOf(features.coverage), band, kinds, addressOf(this.depths));
    this.holeCount = this.uniforms.holeCount = wasm.listCells(kinds, HOLE, 0);
    this.cellCount = this.uniforms.cellCount = wasm.listCells(kinds, RING, this.holeCount);
    this.certainty.fill(255, this.holeCount);
    this.normals = arena.zeros(Int8Array, 2 * this.holeCount);
    for (const edge of scene.edges) this.mark(edge);
  }

  /** Marks the cells within about a pixel of a curve. Where two cross, the surer one counts. */
  private mark(edge: Edge): void {
    const { window, slots, certainty, normals } = this;
    const scale = 2 ** this.scene.level;
    const sureness = Math.round(255 * edge.certainty);
    const { points } = edge;
    for (let k = 1; k < points.length; k++) {
      const tangent = directionOf(points[k - 1], points[k]);
      for (let side = -0.9; side < 1; side += 0.9) {
        const x = points[k].x / scale - side * tangent.y - window.x;
        const y = points[k].y / scale + side * tangent.x - window.y;
        if (!(x >= 0 && x < window.width)) continue;
        const slot = slots[Math.floor(y / CELL) * this.uniforms.columns + Math.floor(x / CELL)];
        if (!(certainty[slot] < sureness)) continue;
        certainty[slot] = sureness;
        normals[2 * slot] = -127 * tangent.y;
        normals[2 * slot + 1] = 127 * tangent.x;
      }
    }
  }

  /** The module, set to work on this grid. */
  wasm() {
    const wasm = bindMontage(this.arena.memory);
    wasm.setUniforms(this.uniforms);
    return wasm;
  }

  /** Makes room for the samples of this many pieces. */
  holdPieces(count: number): void {
    this.uniforms.pieceCount = count;
    this.uniforms.samples = addressOf(this.arena.take(Uint8Array, CELL_BYTES * count * this.cellCount));
    this.uniforms.isValid = addressOf(this.arena.take(Uint8Array, count * this.cellCount).fill(1));
  }

  /** The top left pixel of a cell. */
  positionOf(slot: number): Point {
    return { x: CELL * (this.cells[slot] & 0xffff), y: CELL * (this.cells[slot] >> 16) };
  }

  /** The box around a piece's cells, in pixels of the finest level. */
  boxOf(labels: Uint8Array, piece: number): Box {
    let [left, right] = [Infinity, 0];
    const [first, last] = [labels.indexOf(piece), labels.lastIndexOf(piece)];
    for (let slot = first; slot <= last; slot++) {
      if (labels[slot] !== piece) continue;
      left = Math.min(left, CELL * (this.cells[slot] & 0xffff));
      right = Math.max(right, CELL * (this.cells[slot] & 0xffff));
    }
    const [top, bottom] = [this.positionOf(first).y, this.positionOf(last).y];
    const box = {
      x: this.window.x + left,
      y: this.window.y + top,
      width: right - left + CELL,
      height: bottom - top + CELL,
    };
    return scaled(box, 2 ** -this.scene.level);
  }

  /** About how many pixels lie between a position and the ring. */
  depthAt({ x, y }: Point): number {
    return CELL * this.depths[Math.floor(y / CELL) * this.uniforms.columns + Math.floor(x / CELL)];
  }
}

/** The window's pixels, with the attempt's where it has them. The level's edges are repeated, as cells may pass them. */
function fillIn(arena: Arena, { features, attempt }: Scene, window: Box): Int16Array {
  const pixels = arena.take(Int16Array, LANES * window.width * window.height);
  const place = (from: Int16Array, box: Box, stride: number) => {
    const part = intersect(box, window)!;
    for (let y = part.y; y < part.y + part.height; y++) {
      const start = LANES * ((y - box.y) * stride + part.x - box.x);
      pixels.set(
        from.subarray(start, start + LANES * part.width),
        LANES * ((y - window.y) * window.width + part.x - window.x),
      );
    }
  };
  place(features.pixels, features, features.width);
  place(attempt.pixels, attempt.box, attempt.width);
  const { x, y, width, height } = intersect(features, window)!;
  const { repeatEdges } = bindMontage(arena.memory);
  repeatEdges(addressOf(pixels), window.width, window.height, x - window.x, y - window.y, width, height);
  return pixels;
}

function bytesOf(arena: Arena, pixels: Int16Array, { width, height }: Box, checkpoint: () => void): Uint8Array {
  const { computeFeatures, measureMasking } = bindMontage(arena.memory);
  const bytes = arena.take(Uint8Array, FEATURE_BYTES * width * height);
  const tensors = addressOf(arena.take(Int32Array, 4 * width));
  const strips = { width: 4 * width, height };
  inStrips(strips, checkpoint, (from, to) =>
    computeFeatures(addressOf(pixels), width, height, addressOf(bytes), from, to),
  );
  inStrips(strips, checkpoint, (from, to) => measureMasking(addressOf(bytes), width, height, tensors, from, to));
  return bytes;
}
