import { Orientation } from '../../image/source-map';
import type { Box, Size } from '../../numeric/box';
import { fold } from '../../numeric/edges';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Features } from './features';
import { FEATURE_LANES, PIXEL_BYTES } from './layout';
import bindMeasures from './measures.generated';
import { orientedSize } from './scale';

/** An exemplar in one orientation, and its box in the atlas. */
export interface AtlasEntry extends Box {
  /** An index into the list of exemplars. */
  exemplar: number;
  /** `Orientation` bits. */
  orientation: number;
  /** How many of its pixels may be copied. */
  usableArea: number;
}

/**
 * One image of all that patches are cut from, so that a single integer names an exemplar, an orientation and a pixel.
 * That integer, y * width + x, is a position. The entries lie one below the other. Each has a mirrored border, which
 * may be compared but not copied, so a window can overhang an entry and position 0 is free to mean `EMPTY`.
 */
export interface Atlas extends Size {
  entries: AtlasEntry[];
  /** The packed features of each pixel, as they are and after a box blur about as wide as a cell. */
  sharp: Uint32Array;
  blurred: Uint32Array;
  /** 1 where a pixel may be copied. */
  usable: Uint8Array;
  /** The search and the usage counts work on square cells of this side. Each entry starts at a cell's corner. */
  cellSize: number;
  /** For each cell, the blurred features at its top left, in `FEATURE_LANES` values. */
  coarse: Int16Array;
  /** For each cell, the fraction of its pixels that may be copied. */
  usableFraction: Float32Array;
}

interface AtlasPlan {
  orientations: number[];
  /** The side of a typical patch. */
  pitch: number;
  /** For each exemplar, the pixels that must not be copied. */
  hidden: (Uint8Array | undefined)[];
}

const CELLS_PER_PITCH = 22;
/** How many pitches a window may overhang an entry's edge: a quarter of the largest window. */
const OVERHANG = 0.5;
/** The search reads this many pixels in a row, one SIMD vector, at each point that it compares. */
const PROBE_RUN = 4;

export function buildAtlas(arena: Arena, exemplars: Features[], plan: AtlasPlan, checkpoint: () => void): Atlas {
  const cellSize = Math.ceil(plan.pitch / CELLS_PER_PITCH);
  const roundUp = (length: number) => cellSize * Math.ceil(length / cellSize);
  // The search rounds a window to whole cells, and looks one cell further.
  const border = roundUp(OVERHANG * plan.pitch) + 2 * cellSize + roundUp(PROBE_RUN);
  const entries: AtlasEntry[] = [];
  let width = 0;
  let height = 0;
  exemplars.forEach((features, exemplar) => {
    for (const orientation of plan.orientations) {
      const size = orientedSize(features, orientation);
      entries.push({ x: border, y: height + border, ...size, exemplar, orientation, usableArea: 0 });
      width = Math.max(width, roundUp(size.width) + 2 * border);
      height += roundUp(size.height) + 2 * border;
    }
  });
  const area = width * height;
  const cells = area / cellSize ** 2;
  const atlas = {
    width,
    height,
    entries,
    cellSize,
    sharp: arena.zeros(Uint32Array, area),
    blurred: arena.zeros(Uint32Array, area),
    usable: arena.zeros(Uint8Array, area),
    coarse: arena.zeros(Int16Array, FEATURE_LANES * cells),
    usableFraction: arena.zeros(Float32Array, cells),
  };
  for (const entry of entries) {
    checkpoint();
    drawEntry(atlas, entry, border, exemplars[entry.exemplar], plan.hidden[entry.exemplar]);
  }
  blurAndSubsample(arena, atlas, checkpoint);
  return atlas;
}

/** For an image of the given size: pixel (x, y) of its oriented copy has the index `columns[x] + rows[y]` in it. */
export function orientedIndices(
  orientation: number,
  { width, height }: Size,
): { columns: Int32Array; rows: Int32Array } {
  const mirrorX = orientation & Orientation.MIRROR_X;
  const mirrorY = orientation & Orientation.MIRROR_Y;
  const axis = (length: number, stride: number, isMirrored: number) =>
    Int32Array.from({ length }, (_, i) => stride * (isMirrored ? length - 1 - i : i));
  return orientation & Orientation.TRANSPOSE
    ? { columns: axis(height, width, mirrorX), rows: axis(width, 1, mirrorY) }
    : { columns: axis(width, 1, mirrorX), rows: axis(height, width, mirrorY) };
}

/** Writes an entry and its border to `sharp`, and marks and counts its usable pixels. */
function drawEntry(atlas: Atlas, entry: AtlasEntry, border: number, features: Features, hidden?: Uint8Array): void {
  const { sharp, usable, usableFraction, cellSize, width } = atlas;
  const { columns, rows } = orientedIndices(entry.orientation, features);
  const paddedColumns = Int32Array.from({ length: entry.width + 2 * border }, (_, x) => reflect(columns, x - border));
  for (let y = 0; y < entry.height; y++) {
    const start = (entry.y + y) * width;
    copyLine(features.pixels, rows[y], paddedColumns, sharp, start);
    const line = usable.subarray(start + border, start + border + entry.width).fill(1);
    if (hidden) for (let x = 0; x < line.length; x++) if (hidden[rows[y] + columns[x]]) line[x] = 0;
    const firstCell = (Math.floor((entry.y + y) / cellSize) * width + border) / cellSize;
    entry.usableArea += countUsable(line, cellSize, usableFraction.subarray(firstCell));
  }
  const rowStarts = rows.map((_, y) => (entry.y + y) * width);
  for (let k = 1; k <= border; k++) {
    for (const y of [-k, entry.height - 1 + k]) {
      const from = reflect(rowStarts, y);
      sharp.copyWithin((entry.y + y) * width, from, from + width);
    }
  }
}

function copyLine(from: Uint32Array, row: number, columns: Int32Array, to: Uint32Array, start: number): void {
  for (let x = 0; x < columns.length; x++) to[start + x] = from[row + columns[x]];
}

/** Adds a line's usable pixels to the fractions of its cells, and returns their number. */
function countUsable(line: Uint8Array, cellSize: number, fractions: Float32Array): number {
  let total = 0;
  for (let x = 0, cell = 0; x < line.length; cell++) {
    let count = 0;
    for (const end = Math.min(line.length, x + cellSize); x < end; x++) count += line[x];
    fractions[cell] += count / (cellSize * cellSize);
    total += count;
  }
  return total;
}

/** `values[index]`, with the array mirrored beyond both ends. */
function reflect(values: Int32Array, index: number): number {
  return values[fold(index, values.length, false)];
}

/** Computes `blurred` from `sharp`, and `coarse` from `blurred`. */
function blurAndSubsample(arena: Arena, atlas: Atlas, checkpoint: () => void): void {
  const { sharp, blurred, coarse, width, height, cellSize } = atlas;
  const wasm = bindMeasures(arena.memory);
  const radius = Math.max(1, Math.floor(cellSize / 2.5));
  const columnSums = arena.take(Int32Array, FEATURE_LANES * width);
  const bytes = new Uint8Array(blurred.buffer, blurred.byteOffset, blurred.byteLength);
  for (let y = radius; y < height - radius; y++) {
    checkpoint();
    const row = y * width;
    wasm.boxBlurRow(addressOf(sharp, row), width, radius, addressOf(blurred, row), addressOf(columnSums));
    if (y % cellSize !== 0) continue;
    let to = (FEATURE_LANES * row) / cellSize ** 2;
    for (let from = row; from < row + width; from += cellSize) {
      for (let lane = 0; lane < FEATURE_LANES; lane++) coarse[to++] = bytes[PIXEL_BYTES * from + lane];
    }
  }
}
