import { colourChannels, type Raster } from '../../image/raster';
import type { Rows, Territory } from './borders';
import { inside } from './planes';
import { LEVEL_GROUND, RELIEF_UNIT, type Relief } from './relief';

/** How much light the creases along the borders lose, on a coarse grid that is laid over the whole result. */
export interface Creases {
  columns: number;
  cellsPerRow: number;
  /** The rows of the grid from `firstRow` on. */
  firstRow: number;
  values: Float32Array;
}

/** The most light that a shadow takes. */
const DARKEST = 0.6;
/** Less than this would not change an 8-bit sample. */
const FAINTEST = 0.002;
/** The size of the features that cast a shadow, in cells. */
const CELLS_PER_FEATURE = 3.5;
/** A border darkens what is within this many cells: one each for entering it, blurring and reading. */
export const SHADOW_REACH = 3;

/** By relief level. What stands high, such as a leaf or the top of a stone, keeps its light. */
const EXPOSURE = Float32Array.from(
  { length: 256 },
  (_, i) => 1.6 / (1 + 3 ** ((i - LEVEL_GROUND) / RELIEF_UNIT - 0.7)),
);

export function cellOf(reliefs: Relief[]): number {
  return Math.max(3, ...reliefs.map(({ featureSize }) => featureSize / CELLS_PER_FEATURE));
}

/** `points` are the borders within reach of the rows. Flat textures make no crease. */
export function creasesOf(
  territory: Territory,
  rows: Rows,
  points: Float32Array,
  reliefs: Relief[],
  strength: number,
  cell: number,
): Creases {
  const { width, height, wrap } = territory;
  const columns = Math.ceil(width / cell);
  const [across, cellsPerRow] = [columns / width, Math.ceil(height / cell) / height];
  const firstRow = Math.floor(rows.top * cellsPerRow) - SHADOW_REACH;
  const rowCount = Math.ceil(rows.bottom * cellsPerRow) + SHADOW_REACH - firstRow;
  const lengths = new Float32Array(columns * rowCount);
  const depths = Float64Array.from(reliefs, ({ boldness }) => (strength * Math.sqrt(Math.min(1, boldness))) / cell);
  for (let i = 0; i < points.length; i += 4) {
    const depth = Math.max(depths[(points[i + 2] | 0) - 1], depths[(points[i + 3] | 0) - 1]);
    const x = (points[i] + 0.5) * across - 0.5;
    const y = (points[i + 1] + 0.5) * cellsPerRow - 0.5 - firstRow;
    const u = Math.floor(x) | 0;
    const v = Math.floor(y) | 0;
    if (v < 0 || v + 1 >= rowCount) continue;
    const left = v * columns + inside(u, columns, wrap.x);
    const right = v * columns + inside(u + 1, columns, wrap.x);
    lengths[left] += depth * (u + 1 - x) * (v + 1 - y);
    lengths[right] += depth * (x - u) * (v + 1 - y);
    lengths[left + columns] += depth * (u + 1 - x) * (y - v);
    lengths[right + columns] += depth * (x - u) * (y - v);
  }
  const values = new Float32Array(lengths.length);
  for (let row = columns; row < lengths.length - columns; row += columns) {
    for (let x = 0, i = row; x < columns; x++, i++) {
      const beside = lengths[row + inside(x - 1, columns, wrap.x)] + lengths[row + inside(x + 1, columns, wrap.x)];
      const blurred = 0.56 * lengths[i] + 0.11 * (beside + lengths[i - columns] + lengths[i + columns]);
      // Where borders crowd, their shadows do not add up to black.
      values[i] = (DARKEST * blurred) / (DARKEST + blurred);
    }
  }
  return { columns, cellsPerRow, firstRow, values };
}

export function shade(raster: Raster, territory: Territory, rows: Rows, creases: Creases, reliefs: Relief[]): void {
  const { width, owners, wrap } = territory;
  const { columns, cellsPerRow, firstRow, values } = creases;
  const { samples, channels } = raster;
  const isColour = colourChannels(raster) === 3;
  const rounding = raster.depth === 32 ? 0 : 0.5;
  const levels = reliefs.map((relief) => relief.levels);
  const across = columns / width;
  // Between the middles of cells u - 1 and u lie the pixels from starts[u] on.
  const starts = Int32Array.from({ length: columns + 2 }, (_, u) =>
    inside(Math.ceil((u - 0.5) / across - 0.5), width + 1, false),
  );
  for (let y = rows.top; y < rows.bottom; y++) {
    const place = (y + 0.5) * cellsPerRow - 0.5 - firstRow;
    const row = (Math.floor(place) | 0) * columns;
    const down = place - Math.floor(place);
    for (let u = -1, left = 0; u <= columns; u++) {
      const cell = row + inside(u, columns, wrap.x);
      const right = values[cell] + down * (values[cell + columns] - values[cell]);
      if (u >= 0 && left + right > FAINTEST) {
        const slope = (right - left) * across;
        let loss = left + (right - left) * ((starts[u] + 0.5) * across + 0.5 - u);
        for (let i = y * width + starts[u], end = y * width + starts[u + 1]; i < end; i++, loss += slope) {
          const light = 1 - loss * EXPOSURE[levels[owners[i] - 1][i]];
          const at = i * channels;
          samples[at] = samples[at] * light + rounding;
          if (!isColour) continue;
          samples[at + 1] = samples[at + 1] * light + rounding;
          samples[at + 2] = samples[at + 2] * light + rounding;
        }
      }
      left = right;
    }
  }
}
