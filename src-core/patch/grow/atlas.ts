import type { Box, Size } from '../../image/box';
import type { Arena } from '../../image/seams/arena';
import { Turn } from '../../image/source-map';
import type { Features } from './features';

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

export interface AtlasPlan {
  turns: number[];
  /** The side of a typical piece. */
  pitch: number;
  /** For each sample, the pixels that must not be copied. */
  hidden: (Uint8Array | undefined)[];
}

const CELLS_PER_PITCH = 22;
/** How many pitches a window may hang over a sheet's edge: a quarter of the largest. */
const OVERHANG = 0.4;

export function buildAtlas(arena: Arena, samples: Features[], plan: AtlasPlan, checkpoint: () => void): Atlas {
  const step = Math.ceil(plan.pitch / CELLS_PER_PITCH);
  const inCells = (length: number) => step * Math.ceil(length / step);
  const border = inCells(OVERHANG * plan.pitch) + 2 * step + inCells(4);
  const sheets: Sheet[] = [];
  let [width, height] = [0, 0];
  samples.forEach((features, sample) => {
    for (const turn of plan.turns) {
      const [across, down] =
        turn & Turn.TRANSPOSE ? [features.height, features.width] : [features.width, features.height];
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
  soften(atlas, checkpoint);
  return atlas;
}

/** What each column and each row of a sheet adds to the index of a pixel in its sample, which has the given size. */
export function sampleSteps(turn: number, { width, height }: Size): { columns: Int32Array; rows: Int32Array } {
  const axis = (length: number, stride: number, isMirrored: number) =>
    Int32Array.from({ length }, (_, i) => stride * (isMirrored ? length - 1 - i : i));
  return turn & Turn.TRANSPOSE
    ? { columns: axis(height, width, turn & Turn.MIRROR_X), rows: axis(width, 1, turn & Turn.MIRROR_Y) }
    : { columns: axis(width, 1, turn & Turn.MIRROR_X), rows: axis(height, width, turn & Turn.MIRROR_Y) };
}

function drawSheet(atlas: Atlas, sheet: Sheet, border: number, features: Features, hidden?: Uint8Array): void {
  const { sharp, usable, stock, step, width } = atlas;
  const { pixels } = features;
  const { columns, rows } = sampleSteps(sheet.turn, features);
  const across = Int32Array.from({ length: sheet.width + 2 * border }, (_, x) => reflect(columns, x - border));
  for (let y = -border; y < sheet.height + border; y++) {
    const [row, start] = [reflect(rows, y), (sheet.y + y) * width];
    for (let x = 0; x < across.length; x++) sharp[start + x] = pixels[row + across[x]];
    if (y < 0 || y >= sheet.height) continue;
    const cells = (Math.floor((sheet.y + y) / step) * width) / step;
    for (let x = border; x < border + sheet.width; x++) {
      if (hidden?.[row + across[x]]) continue;
      usable[start + x] = 1;
      sheet.area++;
      stock[cells + Math.floor(x / step)] += 1 / (step * step);
    }
  }
}

function reflect(values: Int32Array, index: number): number {
  const at = (index < 0 ? -1 - index : index) % (2 * values.length);
  return values[at < values.length ? at : 2 * values.length - 1 - at];
}

/** A box blur about as wide as a cell, and from it the coarse plane. */
function soften({ sharp, soft, coarse, width, height, step }: Atlas, checkpoint: () => void): void {
  const radius = Math.max(1, Math.floor(step / 2.5));
  const across = new Uint32Array(sharp.length);
  for (let y = 0; y < height; y++) {
    if (y % 256 === 0) checkpoint();
    blurLine(sharp, across, y * width, 1, width, radius);
  }
  for (let x = 0; x < width; x++) {
    if (x % 32 === 0) checkpoint();
    blurLine(across, soft, x, width, height, radius);
  }
  for (let y = 0, at = 0; y < height; y += step) {
    for (let x = 0; x < width; x += step) {
      for (let lane = 0; lane < 4; lane++) coarse[at++] = (soft[y * width + x] >>> (8 * lane)) & 255;
    }
  }
}

/** Sums two bytes at a time, in the halves of an integer. The ends of the line are left alone. */
function blurLine(from: Uint32Array, to: Uint32Array, start: number, stride: number, count: number, radius: number) {
  const span = 2 * radius + 1;
  const scale = Math.ceil(2 ** 16 / span);
  let [even, odd] = [0, 0];
  for (let i = 0, at = start; i < count; i++, at += stride) {
    even += from[at] & 0xff00ff;
    odd += (from[at] >>> 8) & 0xff00ff;
    if (i < span - 1) continue;
    const low = (((even & 0xffff) * scale) >> 16) | ((((odd & 0xffff) * scale) >> 16) << 8);
    to[at - radius * stride] = low | (((even >> 16) * scale) & 0xff0000) | ((((odd >> 16) * scale) >> 16) << 24);
    const leaving = from[at - (span - 1) * stride];
    even -= leaving & 0xff00ff;
    odd -= (leaving >>> 8) & 0xff00ff;
  }
}
