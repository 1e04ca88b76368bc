// Cubic B-spline upsampling of any part of a picture, in the arena.
import { tileSize, type MipRect } from '../../image/tiles';
import type { Box, Size } from '../../numeric/box';
import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import { splineTaps, type Plane } from '../../numeric/plane';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindFields from './fields.generated';
import { CONVOLVED_LANES } from './layout';

/** Writes the source's cells in a box, which may reach beyond its edges, row by row. */
type CellSource = (cells: Float32Array, box: Box) => void;

/** An array in the arena with room after it, for loops that take whole vectors. */
export function takePadded<View extends { subarray(from: number, to: number): View }>(
  arena: Arena,
  Type: Parameters<typeof arena.take<View>>[0],
  length: number,
): View {
  return arena.take(Type, length + CONVOLVED_LANES).subarray(0, length);
}

/** Rows `top` to `top + rows` of a picture, or as many as it has. */
export function bandOf({ width, height }: Size, top: number, rows: number): MipRect {
  return { box: { x: 0, y: top, width, height: Math.min(rows, height - top) }, level: 0 };
}

/** Stretches a source of `grid` cells over `size`, and writes `rect` of that to `target`, or adds it. */
export function upsample(
  arena: Arena,
  target: Float32Array,
  { size, rect, adds = false }: { size: Size; rect: MipRect; adds?: boolean },
  grid: Size,
  source: CellSource,
): void {
  const release = arena.mark();
  const { width, height } = tileSize(rect.box, rect.level);
  const across = tapsAlong(arena, rect.box.x, width, rect.level, grid.width / size.width);
  const down = tapsAlong(arena, rect.box.y, height, rect.level, grid.height / size.height);
  const cells = takePadded(arena, Float32Array, across.length * down.length);
  source(cells, { x: across.from, y: down.from, width: across.length, height: down.length });
  const ring = arena.take(Float32Array, 4 * (width + 3));
  bindFields(arena.memory).upsample(
    addressOf(target),
    width,
    height,
    adds,
    addressOf(cells),
    across.length,
    addressOf(across.firsts),
    addressOf(across.weights),
    addressOf(down.firsts),
    addressOf(down.weights),
    addressOf(ring),
  );
  release();
}

export function upsamplePlane(arena: Arena, target: Float32Array, size: Size, rect: MipRect, plane: Plane, wrap: Wrap) {
  upsample(arena, target, { size, rect }, plane, (cells, box) => {
    const [from, to] = [Math.max(0, box.x), Math.min(plane.width, box.x + box.width)];
    for (let y = 0; y < box.height; y++) {
      const row = plane.values.subarray(wrapOrClamp(box.y + y, plane.height, wrap.y) * plane.width);
      const start = y * box.width - box.x;
      cells.set(row.subarray(from, to), start + from);
      for (let x = box.x; x < from; x++) cells[start + x] = row[wrapOrClamp(x, plane.width, wrap.x)];
      for (let x = to; x < box.x + box.width; x++) cells[start + x] = row[wrapOrClamp(x, plane.width, wrap.x)];
    }
  });
}

/** The taps of `count` pixels along one axis. Together they cover `length` cells, and `firsts` count from cell `from`. */
function tapsAlong(arena: Arena, start: number, count: number, level: number, cellsPerPixel: number) {
  const firsts = arena.zeros(Int32Array, count + 3);
  const weights = arena.zeros(Float32Array, 4 * firsts.length);
  const step = 2 ** level;
  let from = 0;
  for (let i = 0; i < count; i++) {
    const first = splineTaps(start + (i + 0.5) * step - 0.5, cellsPerPixel, weights, 4 * i);
    if (i === 0) from = first;
    firsts[i] = first - from;
  }
  return { firsts, weights, from, length: firsts[count - 1] + 4 };
}
