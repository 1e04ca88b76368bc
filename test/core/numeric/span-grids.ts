import { rowOf, spanGridOver } from '#core/numeric/poisson/span-grid';
import { table } from '../engines/patchmatch/plain/features';

export function gridWhere(arena, width, height, isMarked) {
  const bytes = arena.take(Uint8Array, width * height);
  bytes.set(table(width, height, (x, y) => Number(isMarked(x, y))));
  return spanGridOver(arena, { width, height, bytes });
}

/** Where the four floats of a window's pixel begin. */
export const indexIn = (grid, x, y) => 4 * (rowOf(grid, y + 1).base + x + 1);
