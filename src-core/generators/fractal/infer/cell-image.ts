import { middleOf } from '../../../numeric/box';
import { commonDivisor, enlargementOf } from '../../../image/enlargement';
import {
  clusterShades,
  formatShade,
  nearestShade,
  distinctShades,
  SHADE,
  shadeReader,
  subsampleShades,
} from '../../../image/palette';
import type { Ramp } from '../../../image/ramp';
import { crop, type Raster } from '../../../image/raster';
import { treeDepthWithin } from '../tree-depth';
import { MAX_INFERRED_COLOURS } from '../limits';

/** Artwork in flat colours is read cell for cell, up to this side. */
const MAX_EXACT_SIDE = 4096;
/** Any other picture is averaged down to at most this side. */
const MAX_BLENDED_SIDE = 729;
const DEFAULT_COLOURS = 6;

/** A picture as base^treeDepth cells a side, from the bottom row up, with colours numbered from light to dark. */
export interface CellImage {
  base: number;
  treeDepth: number;
  colours: Float32Array;
  ramp: Ramp;
}

/** Reads the square in the middle of the picture, as it looks on white. */
export function readCellImage(
  picture: Raster,
  wanted: { base?: number; colours?: number },
  checkpoint: () => void,
): CellImage {
  const square = middleOf(picture);
  const { x: left, y: top, width: length } = square;
  const flatShades = distinctShades([picture], wanted.colours ?? MAX_INFERRED_COLOURS, checkpoint);
  const across = flatShades ? length / commonDivisor(length, enlargementOf(crop(picture, square))) : length;
  const base = wanted.base ?? (flatShades ? baseOf(across) : 2);
  const isWhole = base ** treeDepthWithin(base, across) === across;
  // Artwork that does not divide evenly is enlarged, so that none of its pixels is lost.
  const most = flatShades
    ? Math.min(MAX_EXACT_SIDE, isWhole ? across : (length - 1) * base)
    : Math.min(MAX_BLENDED_SIDE, length);
  const treeDepth = Math.max(1, treeDepthWithin(base, most));
  const side = base ** treeDepth;

  const read = shadeReader(picture);
  const edges = Array.from({ length: side + 1 }, (_, i) => (i * length) / side);
  /** The pixels that cell `i` averages. Flat artwork is point-sampled, so that no new colour appears. */
  const pixelRange = (i: number) => {
    const from = Math.floor(flatShades ? (edges[i] + edges[i + 1]) / 2 : edges[i]);
    return { from, to: flatShades ? from + 1 : Math.max(from + 1, Math.floor(edges[i + 1])) };
  };
  const ranges = Array.from({ length: side }, (_, i) => pixelRange(i));
  function readRow(row: number): Float32Array {
    checkpoint();
    const shades = new Float32Array(SHADE * side);
    const down = ranges[side - 1 - row];
    ranges.forEach(({ from, to }, cell) => {
      const weight = 1 / ((to - from) * (down.to - down.from));
      for (let y = down.from; y < down.to; y++) {
        for (let x = from; x < to; x++) read((top + y) * picture.width + left + x, shades, SHADE * cell, weight);
      }
    });
    return onWhite(shades);
  }

  const rows = flatShades ? undefined : ranges.map((_, row) => readRow(row));
  const shades = rows ? subsampleShades(rows) : onWhite(flatShades ?? new Float32Array());
  const palette = clusterShades(shades, flatShades ? flatShades.length / SHADE : (wanted.colours ?? DEFAULT_COLOURS));
  const count = palette.length / SHADE;
  const colours = new Float32Array(side * side);
  for (let row = 0; row < side; row++) {
    const line = rows?.[row] ?? readRow(row);
    for (let x = 0; x < side; x++) colours[row * side + x] = count - 1 - nearestShade(palette, line, SHADE * x);
  }
  const stops = Math.max(2, count);
  const ramp = Array.from({ length: stops }, (_, i) => ({
    at: i / (stops - 1),
    colour: formatShade(palette.subarray(SHADE * Math.max(0, count - 1 - i))).slice(0, 7),
  }));
  return { base, treeDepth, colours, ramp };
}

/** The base that the side is a power of, or else 2. */
function baseOf(side: number): number {
  return [3, 5, 6].find((base) => side > 1 && base ** treeDepthWithin(base, side) === side) ?? 2;
}

function onWhite(shades: Float32Array): Float32Array {
  for (let at = 0; at < shades.length; at += SHADE) {
    for (let c = 0; c < SHADE; c++) shades[at + c] += 1 - shades[at + SHADE - 1];
  }
  return shades;
}
