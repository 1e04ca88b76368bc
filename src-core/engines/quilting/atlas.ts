import type { Box, Size } from '../../numeric/box';
import { Orientation } from '../../image/source-map';
import type { Arena } from '../../runtime/arena';
import { measureLoops, type Features } from './features';

/** A sample in one of its turns, and where it lies in the atlas. */
export interface Sheet extends Box {
  sample: number;
  turn: number;
  /** How many of its pixels may be copied. */
  area: number;
}

/**
 * All that pieces are cut from: sheets one below the other, each in a mirrored border into which a window may hang.
 * A position is y * width + x, and 0 is never one.
 */
export interface Atlas extends Size {
  sheets: Sheet[];
  sharp: Uint32Array;
  soft: Uint32Array;
  /** 1 where a pixel may be copied. */
  usable: Uint8Array;
  /** The side of a cell. The atlas's sides and the sheets' corners are multiples of it. */
  step: number;
  /** A soft pixel for each cell, in four lanes. */
  coarse: Int16Array;
  /** For each cell, the share that may be copied. */
  stock: Float32Array;
}

interface AtlasPlan {
  turns: number[];
  /** The side of a typical piece. */
  pitch: number;
  /** For each sample, the pixels that must not be copied. */
  hidden: (Uint8Array | undefined)[];
}

const CELLS_PER_PITCH = 22;
/** How many pitches a window may hang over a sheet's edge: a quarter of the largest. */
const OVERHANG = 0.5;

export function buildAtlas(arena: Arena, samples: Features[], plan: AtlasPlan, checkpoint: () => void): Atlas {
  const step = Math.ceil(plan.pitch / CELLS_PER_PITCH);
  const inCells = (length: number) => step * Math.ceil(length / step);
  const border = inCells(OVERHANG * plan.pitch) + 2 * step + inCells(4);
  const sheets: Sheet[] = [];
  let [width, height] = [0, 0];
  samples.forEach((features, sample) => {
    for (const turn of plan.turns) {
      const [across, down] =
        turn & Orientation.TRANSPOSE ? [features.height, features.width] : [features.width, features.height];
      sheets.push({
        x: border,
        y: height + border,
        width: across,
        height: down,
        sample,
        turn,
        area: 0,
      });
      width = Math.max(width, inCells(across) + 2 * border);
      height += inCells(down) + 2 * border;
    }
  });
  const [area, cells] = [width * height, (width * height) / step ** 2];
  const atlas = {
    ...{ width, height, sheets, step },
    sharp: arena.zeros(Uint32Array, area),
    soft: arena.zeros(Uint32Array, area),
    usable: arena.zeros(Uint8Array, area),
    coarse: arena.zeros(Int16Array, 4 * cells),
    stock: arena.zeros(Float32Array, cells),
  };
  for (const sheet of sheets) {
    checkpoint();
    drawSheet(atlas, sheet, border, samples[sheet.sample], plan.hidden[sheet.sample]);
  }
  soften(arena, atlas, checkpoint);
  return atlas;
}

/** What each column and each row of a sheet adds to the index of a pixel in its sample, which has the given size. */
export function sampleSteps(turn: number, { width, height }: Size): { columns: Int32Array; rows: Int32Array } {
  const axis = (length: number, stride: number, isMirrored: number) =>
    Int32Array.from({ length }, (_, i) => stride * (isMirrored ? length - 1 - i : i));
  return turn & Orientation.TRANSPOSE
    ? { columns: axis(height, width, turn & Orientation.MIRROR_X), rows: axis(width, 1, turn & Orientation.MIRROR_Y) }
    : { columns: axis(width, 1, turn & Orientation.MIRROR_X), rows: axis(height, width, turn & Orientation.MIRROR_Y) };
}

function drawSheet(atlas: Atlas, sheet: Sheet, border: number, features: Features, hidden?: Uint8Array): void {
  const { sharp, usable, stock, step, width } = atlas;
  const { pixels } = features;
  const { columns, rows } = sampleSteps(sheet.turn, features);
  const across = Int32Array.from({ length: sheet.width + 2 * border }, (_, x) => reflect(columns, x - border));
  const inside = across.subarray(border, border + sheet.width);
  for (let y = 0; y < sheet.height; y++) {
    const start = (sheet.y + y) * width;
    copyLine(pixels, rows[y], across, sharp, start);
    const line = usable.subarray(start + border, start + border + sheet.width).fill(1);
    if (hidden) for (let x = 0; x < line.length; x++) if (hidden[rows[y] + inside[x]]) line[x] = 0;
    const cells = (Math.floor((sheet.y + y) / step) * width + border) / step;
    sheet.area += addStock(line, step, stock.subarray(cells));
  }
  const lines = rows.map((_, y) => (sheet.y + y) * width);
  for (let k = 1; k <= border; k++) {
    for (const y of [-k, sheet.height - 1 + k]) {
      sharp.copyWithin((sheet.y + y) * width, reflect(lines, y), reflect(lines, y) + width);
    }
  }
}

function copyLine(from: Uint32Array, row: number, columns: Int32Array, to: Uint32Array, start: number): void {
  for (let x = 0; x < columns.length; x++) to[start + x] = from[row + columns[x]];
}

/** Adds a line's usable pixels to its cells, and returns their number. */
function addStock(line: Uint8Array, step: number, cells: Float32Array): number {
  let total = 0;
  for (let x = 0, cell = 0; x < line.length; cell++) {
    let count = 0;
    for (const end = Math.min(line.length, x + step); x < end; x++) count += line[x];
    cells[cell] += count / (step * step);
    total += count;
  }
  return total;
}

function reflect(values: Int32Array, index: number): number {
  const at = (index < 0 ? -1 - index : index) % (2 * values.length);
  return values[at < values.length ? at : 2 * values.length - 1 - at];
}

/** A box blur about as wide as a cell, and from it the coarse plane. */
function soften(arena: Arena, { sharp, soft, coarse, width, height, step }: Atlas, checkpoint: () => void): void {
  const radius = Math.max(1, Math.floor(step / 2.5));
  const room = arena.take(Int32Array, 4 * width).byteOffset;
  const bytes = new Uint8Array(soft.buffer, soft.byteOffset, soft.byteLength);
  for (let y = radius; y < height - radius; y++) {
    checkpoint();
    const row = 4 * y * width;
    measureLoops(arena.memory).soften(sharp.byteOffset + row, width, radius, soft.byteOffset + row, room);
    if (y % step !== 0) continue;
    for (let from = row, to = row / step ** 2; from < row + 4 * width; from += 4 * step) {
      for (let lane = 0; lane < 4; lane++) coarse[to++] = bytes[from + lane];
    }
  }
}
