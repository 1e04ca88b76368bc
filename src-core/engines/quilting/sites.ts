import type { Box, Size } from '../../numeric/box';
import { cellsAlong, type Quilt, type Site } from './quilt';
import type { Survey } from './quilt-survey.kernel';

/** How far a first piece's window passes its cell on each side, as a share of the cell. */
const OVERLAP = 0.42;
/** Counts of use change only between rounds, so a larger round would crowd onto the same parts of the sample. */
const LARGEST_ROUND = 48;

/** Cells of at most a pitch that cover the canvas, along a slanting front so that many can be laid at once. */
export function coveringSites({ width, height, pitch, wrap }: Quilt): Site[] {
  const [columns, rows] = [divide(width, pitch, wrap.x), divide(height, pitch, wrap.y)];
  const sites = rows.flatMap((row, j) =>
    columns.map((column, i) => ({ ...siteAround(column, row), key: j * columns.length + i, front: i + 2 * j })),
  );
  return sites.sort((a, b) => a.front - b.front);
}

export interface Span {
  start: number;
  length: number;
  margin: number;
}

/** A window must not meet itself, so an axis that wraps has at least two cells. */
export function divide(length: number, pitch: number, wraps: boolean): Span[] {
  const count = Math.max(wraps ? 2 : 1, Math.ceil(length / pitch - 0.1));
  const margin = Math.floor(OVERLAP * (count > 1 ? Math.min(pitch, length / count) : pitch));
  return Array.from({ length: count }, (_, k) => {
    const [start, end] = [k, k + 1].map((edge) => Math.round((edge * length) / count));
    return { start, length: end - start, margin };
  });
}

/** The cell takes in half the margin, so that the next piece always has something to overlap. */
export function siteAround(column: Span, row: Span): { window: Box; cell: Box } {
  const widened = (x: number, y: number) => ({
    ...{ x: column.start - x, y: row.start - y },
    ...{ width: column.length + 2 * x, height: row.length + 2 * y },
  });
  return { window: widened(column.margin, row.margin), cell: widened(column.margin >> 1, row.margin >> 1) };
}

/** Windows of the given size on the worst seams, worst first, with none in the middle of another. */
export function worstPlaces({ quilt, side, columns, sums }: Survey, size: Size, count: number): Box[] {
  const { width, height, wrap } = quilt;
  const around = (index: number, reachX: number, reachY: number) => {
    const [x, y] = [(index % columns) * side, Math.floor(index / columns) * side];
    const across = cellsAlong(x - reachX, side + 2 * reachX, side, width, wrap.x);
    const down = cellsAlong(y - reachY, side + 2 * reachY, side, height, wrap.y);
    return down.flatMap((row) => across.map((column) => row.index * columns + column.index));
  };
  const seams: number[] = [];
  for (let index = 0; index < sums.length; index++) if (sums[index] > 0) seams.push(index);
  seams.sort((a, b) => sums[b] - sums[a]);
  const isCovered = new Uint8Array(sums.length);
  const windows: Box[] = [];
  for (const index of seams) {
    if (windows.length >= count) break;
    if (isCovered[index]) continue;
    for (const near of around(index, size.width >> 2, size.height >> 2)) isCovered[near] = 1;
    const x = Math.min(width, (index % columns) * side + (side >> 1)) - (size.width >> 1);
    const y = Math.min(height, Math.floor(index / columns) * side + (side >> 1)) - (size.height >> 1);
    windows.push({ x, y, ...size });
  }
  return windows;
}

/** Groups sites so that those of a round do not overlap, and each comes after the earlier ones that it overlaps. */
export function inRounds({ width, height, wrap, pitch }: Quilt, sites: Site[]): Site[][] {
  const side = Math.ceil(pitch / 16);
  const stride = Math.ceil(width / side);
  const freeFrom = new Int32Array(stride * Math.ceil(height / side));
  const rounds: Site[][] = [];
  for (const site of sites) {
    const { window } = site;
    const columns = cellsAlong(window.x, window.width, side, width, wrap.x);
    const rows = cellsAlong(window.y, window.height, side, height, wrap.y);
    let round = 0;
    for (const row of rows)
      for (const { index } of columns) round = Math.max(round, freeFrom[row.index * stride + index]);
    while (rounds[round]?.length === LARGEST_ROUND) round++;
    (rounds[round] ??= []).push(site);
    for (const row of rows) for (const { index } of columns) freeFrom[row.index * stride + index] = round + 1;
  }
  return rounds;
}
