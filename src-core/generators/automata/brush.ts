import type { Point } from '../../numeric/box';
import type { CellStroke } from './settings';

/** The distance between the rows of a hexagonal grid, in cell widths. */
export const ROW_PITCH = Math.sqrt(3) / 2;

/** Visits the cells under a stroke, some more than once. */
export function forEachCellUnder(
  { width, path }: CellStroke,
  staggered: boolean,
  visit: (x: number, y: number) => void,
) {
  const radius = Math.ceil(width / 2 / ROW_PITCH);
  const footprint: Point[] = [];
  for (let y = -radius; y <= radius; y++) {
    for (let x = -radius; x <= radius; x++) {
      if (Math.hypot(staggered ? x - y / 2 : x, staggered ? y * ROW_PITCH : y) <= width / 2) footprint.push({ x, y });
    }
  }
  for (const [i, to] of path.entries()) {
    const from = path[Math.max(0, i - 1)];
    const length = Math.max(1, Math.abs(to.x - from.x), Math.abs(to.y - from.y));
    for (let along = 1; along <= length; along++) {
      const x = Math.round(from.x + ((to.x - from.x) * along) / length);
      const y = Math.round(from.y + ((to.y - from.y) * along) / length);
      for (const offset of footprint) visit(x + offset.x, y + offset.y);
    }
  }
}
