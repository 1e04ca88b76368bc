// Where on the canvas patches go, and in what order.
import type { Box, Size } from '../../numeric/box';
import type { Axis } from './axes';
import { blocksAlong, type Quilt } from './quilt';
import type { SeamCosts } from './quilt-seam-costs.kernel';

/** A place for one patch. */
export interface Site {
  /** The box of the canvas that the patch is matched against, and cut within. It may pass the canvas's edges. */
  window: Box;
  /** The part of the window that the patch must leave filled. A site without one is a repair, made only if it helps. */
  core?: Box;
  /** An axis along which the patch must have the same coordinate in the exemplar as on the canvas, give or take 1. */
  lockedAxis?: Axis;
  /** Selects the site's own stream of random numbers. */
  key: number;
}

/** A column or a row of the grid of sites. Its windows extend `margin` pixels further at each end. */
export interface SiteSpan {
  start: number;
  length: number;
  margin: number;
}

/** A span's margin, as a fraction of its length. */
const OVERLAP = 0.42;
/**
 * A round is a group of sites that are filled in parallel. Usage is counted only between rounds, so the patches of a
 * larger one would all choose the same unused parts of the atlas.
 */
const MAX_ROUND_SIZE = 48;
/** Windows are tested for overlap on a grid of square blocks, this many to a pitch. */
const BLOCKS_PER_PITCH = 16;

/**
 * A grid of sites about a pitch apart that covers the canvas, sorted into diagonal wavefronts. A site then follows its
 * neighbours to the left and above, as in raster order, but those of one wavefront do not overlap and can run at once.
 */
export function coveringSites({ width, height, pitch, wrap }: Quilt): Site[] {
  const columns = divideIntoSpans(width, pitch, wrap.x);
  const rows = divideIntoSpans(height, pitch, wrap.y);
  const sites = rows.flatMap((row, j) =>
    columns.map((column, i) => ({ ...siteAround(column, row), key: j * columns.length + i, wavefront: i + 2 * j })),
  );
  return sites.sort((a, b) => a.wavefront - b.wavefront);
}

/** Equal spans of about a pitch or less. A window must not overlap itself, so an axis that wraps has at least two. */
export function divideIntoSpans(length: number, pitch: number, wraps: boolean): SiteSpan[] {
  const count = Math.max(wraps ? 2 : 1, Math.ceil(length / pitch - 0.1));
  const margin = Math.floor(OVERLAP * (count > 1 ? Math.min(pitch, length / count) : pitch));
  const startOf = (k: number) => Math.round((k * length) / count);
  return Array.from({ length: count }, (_, k) => ({ start: startOf(k), length: startOf(k + 1) - startOf(k), margin }));
}

/** The core takes in half the margin, so that the next patch always has something to overlap. */
export function siteAround(column: SiteSpan, row: SiteSpan): { window: Box; core: Box } {
  const widened = (x: number, y: number) => ({
    x: column.start - x,
    y: row.start - y,
    width: column.length + 2 * x,
    height: row.length + 2 * y,
  });
  return { window: widened(column.margin, row.margin), core: widened(column.margin >> 1, row.margin >> 1) };
}

/**
 * Up to `count` windows of the given size, centred on the blocks with the costliest seams, worst first.
 * Non-maximum suppression keeps each centre out of the middle half of the earlier windows.
 */
export function windowsOnWorstSeams({ quilt, blockSize, columns, sums }: SeamCosts, size: Size, count: number): Box[] {
  const { width, height, wrap } = quilt;
  const [radiusX, radiusY] = [size.width >> 2, size.height >> 2];
  const blocks: number[] = [];
  for (let block = 0; block < sums.length; block++) if (sums[block] > 0) blocks.push(block);
  blocks.sort((a, b) => sums[b] - sums[a]);
  const isSuppressed = new Uint8Array(sums.length);
  const windows: Box[] = [];
  for (const block of blocks) {
    if (windows.length >= count) break;
    if (isSuppressed[block]) continue;
    const left = (block % columns) * blockSize;
    const top = Math.floor(block / columns) * blockSize;
    const nearColumns = blocksAlong(left - radiusX, blockSize + 2 * radiusX, blockSize, width, wrap.x);
    for (const row of blocksAlong(top - radiusY, blockSize + 2 * radiusY, blockSize, height, wrap.y)) {
      for (const column of nearColumns) isSuppressed[row.index * columns + column.index] = 1;
    }
    const x = Math.min(width, left + (blockSize >> 1)) - (size.width >> 1);
    const y = Math.min(height, top + (blockSize >> 1)) - (size.height >> 1);
    windows.push({ x, y, ...size });
  }
  return windows;
}

/**
 * Groups sites so that the windows of a round do not overlap, and each comes after the earlier ones that it overlaps.
 * So a round's patches can be placed in any order, and the number of threads changes no pixel.
 */
export function groupIntoRounds({ width, height, wrap, pitch }: Quilt, sites: Site[]): Site[][] {
  const blockSize = Math.ceil(pitch / BLOCKS_PER_PITCH);
  const stride = Math.ceil(width / blockSize);
  // For each block, the round after the last one that touches it.
  const freeFrom = new Int32Array(stride * Math.ceil(height / blockSize));
  const rounds: Site[][] = [];
  for (const site of sites) {
    const { window } = site;
    const columns = blocksAlong(window.x, window.width, blockSize, width, wrap.x);
    const rows = blocksAlong(window.y, window.height, blockSize, height, wrap.y);
    let round = 0;
    for (const row of rows) {
      for (const { index } of columns) round = Math.max(round, freeFrom[row.index * stride + index]);
    }
    while (rounds[round]?.length === MAX_ROUND_SIZE) round++;
    (rounds[round] ??= []).push(site);
    for (const row of rows) {
      for (const { index } of columns) freeFrom[row.index * stride + index] = round + 1;
    }
  }
  return rounds;
}
