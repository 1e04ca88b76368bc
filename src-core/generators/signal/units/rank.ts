// Rank filters by Huang's sliding histogram (1979). Both quantise their input to levels first.
import { addressOf } from '../../../runtime/wasm';
import { asLevels, type Unit } from '../context';
import { rangeOf } from '../grid';
import { CELL_BYTES, MODE_HISTOGRAM_LENGTH, RANK_HISTOGRAM_LENGTH, RANK_LEVELS } from '../layout';

interface Window {
  radius: number;
  window: 'square' | 'disc' | 'diamond';
}

/** A percentile filter. It tells values apart to 1/65536 of their range, and each result is one of the input's own. */
export const rank: Unit<Window & { rank: number }> = ({ context, output, input }, { radius, window, rank }) => {
  const { wasm, arena, bytes, rowBytes } = context;
  const source = input();
  const levels = asLevels(output);
  // The window starts one cell before its row, so it needs a wider margin.
  const padded = context.padded(levels, radius + 1, radius);
  const halves = halfWidths({ radius, window });
  const spans = addressOf(context.integers(windowTable(halves, padded.stride)));
  const area = halves.reduce((sum, half) => sum + 2 * half + 1, 0);
  const cellsBelow = Math.round(rank * (area - 1));
  const histogram = addressOf(arena.zeros(Int32Array, RANK_HISTOGRAM_LENGTH));
  const valueOfLevel = arena.take(Float32Array, RANK_LEVELS);
  const rows = context.rowsOf(output);
  return () => {
    const { lowest, highest } = rangeOf(source);
    wasm.quantise(
      addressOf(levels),
      addressOf(source),
      bytes,
      lowest,
      RANK_LEVELS / (highest - lowest || 1),
      RANK_LEVELS - 1,
    );
    for (let i = 0; i < levels.length; i++) valueOfLevel[levels[i]] = source[i];
    padded.load(levels);
    const values = addressOf(valueOfLevel);
    context.eachRow((_, y) => wasm.rankRow(rows[y], padded.rows[y], rowBytes, spans, histogram, cellsBelow, values));
  };
};

/** A mode filter. The port `reach`, from 0 to 1, chooses each cell's radius, from 1 up to the one that is set. */
export const mode: Unit<Window & { levels: number }> = ({ context, output, input }, settings) => {
  const { radius, window, levels: levelCount } = settings;
  const { wasm, arena, bytes, rowBytes } = context;
  const source = input();
  const radiusFractions = input('reach', 1);
  const levels = asLevels(output);
  const windowIndices = asLevels(context.allocate());
  const padded = context.padded(levels, radius, radius);
  const tables = Array.from({ length: radius }, (_, i) =>
    windowTable(halfWidths({ radius: i + 1, window }), padded.stride),
  );
  const windows = addressOf(context.integers(tables.map((table) => addressOf(context.integers(table)))));
  const histograms = addressOf(arena.take(Int32Array, MODE_HISTOGRAM_LENGTH));
  const rows = context.rowsOf(output);
  const indexRows = context.rowsOf(windowIndices);
  return () => {
    wasm.quantise(addressOf(windowIndices), addressOf(radiusFractions), bytes, 0, radius, radius - 1);
    wasm.quantise(addressOf(levels), addressOf(source), bytes, 0, levelCount, levelCount - 1);
    padded.load(levels);
    context.eachRow((_, y) =>
      wasm.modeRow(rows[y], padded.rows[y], rowBytes, indexRows[y], windows, histograms, levelCount),
    );
  };
};

/** For each row of the window, how many cells it has on either side of the middle one. */
function halfWidths({ radius, window }: Window): number[] {
  return Array.from({ length: 2 * radius + 1 }, (_, row) => {
    const y = Math.abs(row - radius);
    if (window === 'disc') return Math.floor(Math.sqrt((radius + 0.5) ** 2 - y * y));
    return window === 'diamond' ? radius - y : radius;
  });
}

/** The window as layout.ts describes it, for rows of `stride` cells. */
function windowTable(halves: number[], stride: number): number[] {
  const spans = halves.flatMap((half, row) => {
    const middle = (row - (halves.length >> 1)) * stride;
    return [CELL_BYTES * (middle - half), CELL_BYTES * (middle + half + 1)];
  });
  return [halves.length, ...spans];
}
