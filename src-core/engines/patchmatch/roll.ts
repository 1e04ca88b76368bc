import { intersect, wholeOf, type Box, type Point, type Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { MARKED, type Mask } from '../../image/mask';
import { createRaster, type Raster } from '../../image/raster';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import type { WarpField } from '../../image/warp';
import { conjugate, MATRIX_LENGTH, translation } from '../../numeric/matrix3';
import { sharedArray } from '../../runtime/shared-memory';
import { eachRun } from './nnf/masked-image';

/** A picture whose edges join, with its pixel `origin` brought to the top left. */
export function roll<R extends Raster>(raster: R, origin: Point, into = createRaster(raster, raster)): R {
  const { width, height, channels, samples } = raster;
  const length = width * channels;
  const cut = wrap(origin.x, width) * channels;
  for (let y = 0; y < height; y++) {
    const from = wrap(y + origin.y, height) * length;
    into.samples.set(samples.subarray(from + cut, from + length), y * length);
    into.samples.set(samples.subarray(from, from + cut), (y + 1) * length - cut);
  }
  return into as R;
}

/** Writes the moved pixels of a rolled picture's map into that of the picture. Only the first source was rolled. */
export function unrollMap(rolled: SourceMap, origin: Point, map: SourceMap, checkpoint: () => void): void {
  const { width, height } = map;
  const unroll = (at: number) =>
    wrap(Math.floor(at / width) + origin.y, height) * width + wrap((at % width) + origin.x, width);
  if (rolled.warps)
    map.warps = { ...rolled.warps, fields: rolled.warps.fields.map((field) => unrollField(field, origin)) };
  for (const box of rolled.boxes) {
    for (let y = box.y; y < box.y + box.height; y++) {
      if (y % 64 === 0) checkpoint();
      for (let at = y * width + box.x, end = at + box.width; at < end; at++) {
        const input = rolled.input[at];
        if (input === IN_PLACE) continue;
        const to = unroll(at);
        map.input[to] = input;
        map.position[to] = input === 1 ? unroll(rolled.position[at]) : rolled.position[at];
      }
    }
  }
}

/** A field's box and sources may pass the edges, so they only have to be moved. */
function unrollField({ box, labels, transforms, patches }: WarpField, origin: Point): WarpField {
  const moved = sharedArray(Float64Array, transforms.length);
  for (let label = 1; patches[label] > 0; label++) {
    const at = MATRIX_LENGTH * label;
    moved.set(conjugate([...transforms.subarray(at, at + MATRIX_LENGTH)], translation(origin.x, origin.y)), at);
  }
  return { box: { ...box, x: box.x + origin.x, y: box.y + origin.y }, labels, transforms: moved, patches };
}

/** Each line at every place where some of it may lie in the rolled picture. */
export function rolledLines(
  lines: Point[][] | undefined,
  origin: Point,
  { width, height }: Size,
): Point[][] | undefined {
  const [left, top] = [wrap(origin.x, width), wrap(origin.y, height)];
  const shifts = [-left, width - left].flatMap((x) => [-top, height - top].map((y) => ({ x, y })));
  return lines?.flatMap((line) => shifts.map((shift) => line.map(({ x, y }) => ({ x: x + shift.x, y: y + shift.y }))));
}

/** The one to four boxes of a picture that a box of its rolled copy covers. */
export function unrollBox(box: Box, origin: Point, size: Size): Box[] {
  const [x, y] = [wrap(box.x + origin.x, size.width), wrap(box.y + origin.y, size.height)];
  return [y, y - size.height].flatMap((top) =>
    [x, x - size.width].flatMap((left) => intersect({ ...box, x: left, y: top }, wholeOf(size)) ?? []),
  );
}

/** How many pixels are marked in each column, and in each row. */
export function profilesOf({ samples, width, height }: Mask): { x: Float64Array; y: Float64Array } {
  const columns = new Float64Array(width + 1);
  const rows = new Float64Array(height);
  for (let y = 0; y < height; y++) {
    eachRun(samples.subarray(y * width, (y + 1) * width), MARKED, (from, end) => {
      rows[y] += end - from;
      columns[from]++;
      columns[end]--;
    });
  }
  for (let x = 1; x < width; x++) columns[x] += columns[x - 1];
  return { x: columns.subarray(0, width), y: rows };
}
