import type { Size } from './box';
import { createPlane, type Plane } from './plane';

/**
 * `square` cells are `factor` pixels a side, and the last row and column may be smaller. `even` cells divide the
 * picture evenly, so that the result tiles if the picture does.
 */
export type Cells = 'square' | 'even';

/** A box reduction by a whole factor, of the values that `readRow` writes for each row in turn. */
export function downsample(
  size: Size,
  factor: number,
  cells: Cells,
  readRow: (y: number, row: Float64Array) => void,
): Plane {
  const columns = cellStarts(size.width, factor, cells);
  const rows = cellStarts(size.height, factor, cells);
  const plane = createPlane({ width: columns.length - 1, height: rows.length - 1 });
  const { width, height, values } = plane;
  const line = new Float64Array(size.width);
  for (let row = 0; row < height; row++) {
    const cellHeight = rows[row + 1] - rows[row];
    for (let y = rows[row]; y < rows[row + 1]; y++) {
      readRow(y, line);
      for (let column = 0, x = 0; column < width; column++) {
        const end = columns[column + 1];
        const area = cellHeight * (end - x);
        let sum = 0;
        while (x < end) sum += line[x++];
        values[row * width + column] += sum / area;
      }
    }
  }
  return plane;
}

/** The first pixel of each cell, and last `length`. An even cell takes the pixels whose centres lie in it. */
export function cellStarts(length: number, factor: number, cells: Cells): Int32Array {
  const count = Math.ceil(length / factor);
  return new Int32Array(count + 1).map((_, cell) =>
    cells === 'square' ? Math.min(length, cell * factor) : Math.ceil((cell * length) / count - 0.5),
  );
}
