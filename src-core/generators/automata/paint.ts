import type { Box, Point, Size } from '../../numeric/box';
import { rampTable, type Ramp } from '../../image/ramp';
import { ROW_PITCH } from './brush';
import { hexRowShift } from './census';
import type { Settings } from './settings';
import { MAX_SHADE } from './shades';

const DEFAULT_SHAPED_CELL_SIZE = 8;
/** Cell shapes are anti-aliased with the square of this many samples in each pixel. */
const SUPERSAMPLING = 4;

/** How cells become pixels. */
export interface CellStyle {
  cellSize: number;
  gap: number;
  round: boolean;
  staggered: boolean;
  ramp: Ramp;
}

export function cellStyleOf({ shape, cellSize, gap, ramp }: Settings, staggered: boolean): CellStyle {
  const defaultSize = shape === 'dots' || staggered || gap > 0 ? DEFAULT_SHAPED_CELL_SIZE : 1;
  return { cellSize: cellSize ?? defaultSize, gap, round: shape === 'dots', staggered, ramp };
}

export function isPlainSquares({ gap, round, staggered }: CellStyle): boolean {
  return gap === 0 && !round && !staggered;
}

export function pictureSize({ width, height }: Size, { cellSize, staggered }: CellStyle): Size {
  return { width: width * cellSize, height: Math.round(height * cellSize * (staggered ? ROW_PITCH : 1)) };
}

/** The cell under a position in the picture. */
export function cellAt(position: Point, view: Box, style: CellStyle): Point {
  const pitch = pictureSize(view, style).height / view.height;
  const { column, row } = nearestCell(position.x / style.cellSize, position.y / pitch, style.staggered);
  const y = view.y + row;
  return { x: view.x + column + (style.staggered ? hexRowShift(y) : 0), y };
}

/** Fills `pixels` with opaque RGBA, of `pictureSize`. Shapes that cross a border come back at the opposite one. */
export function paintCells(
  shades: Uint8Array,
  view: Size,
  style: CellStyle,
  pixels: Uint32Array,
  checkpoint = () => {},
): void {
  const { width, height } = pictureSize(view, style);
  const { cellSize } = style;
  const colours = coloursOf(style.ramp);
  for (let y = 0; y < height; y++) {
    checkpoint();
    if (isPlainSquares(style) && y % cellSize > 0) {
      pixels.copyWithin(y * width, (y - 1) * width, y * width);
      continue;
    }
    // Coverage repeats from cell to cell along a row, so it is computed once for each offset within a cell.
    for (let offset = 0; offset < cellSize; offset++) {
      const coverages = isPlainSquares(style)
        ? [{ column: 0, row: y / cellSize, samples: SUPERSAMPLING ** 2 }]
        : coverageOf(offset, y, height / view.height, style);
      paintStrided(pixels.subarray(y * width + offset), cellSize, coverages, shades, view, colours);
    }
  }
}

/** How many of a pixel's samples fall in one cell. The samples that fall in none show the background. */
interface Coverage {
  column: number;
  row: number;
  samples: number;
}

/** Paints every `stride`th pixel of a row, one for each cell. They all have the same coverage. */
function paintStrided(
  pixels: Uint32Array,
  stride: number,
  coverages: Coverage[],
  shades: Uint8Array,
  { width, height }: Size,
  colours: Uint32Array,
): void {
  const starts = coverages.map(({ row }) => ((row + height) % height) * width);
  const uncovered = coverages.reduce((rest, { samples }) => rest - samples, SUPERSAMPLING ** 2);
  if (coverages.length === 1 && uncovered === 0 && coverages[0].column === 0) {
    for (let x = 0, start = starts[0]; x < width; x++) pixels[x * stride] = colours[shades[start + x]];
    return;
  }
  for (let x = 0; x < width; x++) {
    // Red and blue are summed in one word, 16 bits apart. The constants round the division by 16 samples.
    let redBlue = uncovered * (colours[0] & 0xff00ff) + 0x080008;
    let green = uncovered * (colours[0] & 0xff00) + 0x0800;
    for (let i = 0; i < coverages.length; i++) {
      const column = x + coverages[i].column;
      const colour = colours[shades[starts[i] + (column < 0 ? column + width : column)]];
      redBlue += coverages[i].samples * (colour & 0xff00ff);
      green += coverages[i].samples * (colour & 0xff00);
    }
    pixels[x * stride] = 0xff000000 | ((redBlue >> 4) & 0xff00ff) | ((green >> 4) & 0xff00);
  }
}

function coverageOf(x: number, y: number, pitch: number, { cellSize, gap, round, staggered }: CellStyle): Coverage[] {
  const coverages: Coverage[] = [];
  for (let i = 0; i < SUPERSAMPLING ** 2; i++) {
    // An N-rooks pattern: each sample has its own row and column, so axis-aligned edges get all 16 levels.
    const across = (i + 0.5) / SUPERSAMPLING ** 2;
    const down = ((i % SUPERSAMPLING) * SUPERSAMPLING + Math.floor(i / SUPERSAMPLING) + 0.5) / SUPERSAMPLING ** 2;
    const { column, row, dx, dy } = nearestCell((x + across) / cellSize, (y + down) / pitch, staggered);
    const distance = round ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, staggered ? dx / 2 + dy * ROW_PITCH : dy);
    if ((round || gap > 0) && 2 * distance > 1 - gap) continue;
    const coverage = coverages.find((other) => other.column === column && other.row === row);
    if (coverage) coverage.samples++;
    else coverages.push({ column, row, samples: 1 });
  }
  return coverages;
}

/** The cell at a position given in columns and rows, with the distances to its centre in cell widths. */
function nearestCell(x: number, y: number, staggered: boolean) {
  const inRow = (row: number) => {
    const along = staggered && row & 1 ? x - 0.5 : x;
    const column = Math.floor(along);
    return {
      column,
      row,
      dx: Math.abs(along - column - 0.5),
      dy: Math.abs(y - row - 0.5) * (staggered ? ROW_PITCH : 1),
    };
  };
  if (!staggered) return inRow(Math.floor(y));
  const upper = inRow(Math.floor(y - 0.5));
  const lower = inRow(upper.row + 1);
  return upper.dx ** 2 + upper.dy ** 2 <= lower.dx ** 2 + lower.dy ** 2 ? upper : lower;
}

function coloursOf(ramp: Ramp): Uint32Array {
  const { channels, table } = rampTable(ramp, MAX_SHADE + 1, 255);
  return Uint32Array.from({ length: MAX_SHADE + 1 }, (_, shade) => {
    const [red, green = red, blue = red] = table.subarray(shade * channels, (shade + 1) * channels);
    return 0xff000000 | (blue << 16) | (green << 8) | red;
  });
}
