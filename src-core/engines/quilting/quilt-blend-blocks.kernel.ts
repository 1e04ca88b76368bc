// Corrects the seams of a quilt that was cut at a reduced size, so that every seam runs between blocks of pixels.
// The membrane has one point for each block. Between those it is linear, except that it keeps its jump at each seam.
import { SeamMeter } from '../../image/seams/seam-meter';
import type { Box, Size } from '../../numeric/box';
import { createMembrane, solveMembrane, type Membrane } from '../../numeric/poisson/membrane';
import { MEMBRANE_LANES } from '../../numeric/poisson/membrane-layout';
import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Kernel } from '../../runtime/work';
import bindBlockBlend from './block-blend.generated';
import { addToWideSamples, pixelsAlong, type BlendJob } from './quilt-blend.kernel';
import { blockStarts } from './scale';

/** The tiles, the margin and the decay length are in blocks. No pixel of the map is `IN_PLACE`. */
interface BlocksJob extends BlendJob {
  blocks: Size;
}

/** The first pixel of each column and row of blocks, and last the picture's side. */
type Starts = [lefts: Int32Array, tops: Int32Array];

export default {
  name: 'quilt-blend-blocks',
  run(job, chunk, checkpoint) {
    const { map, blocks, margin, decayLength } = job;
    const tile = job.tiles[chunk];
    const starts: Starts = [blockStarts(map.width, blocks.width), blockStarts(map.height, blocks.height)];
    withArena((arena) => {
      const size = { width: tile.width + 2 * margin, height: tile.height + 2 * margin };
      const membrane = createMembrane(arena, size, decayLength);
      const jumps = [0, 1].map(() => arena.zeros(Float32Array, membrane.rhs.length));
      if (!measureJumps(job, tile, starts, membrane, jumps)) return;
      checkpoint();
      solveMembrane(arena, membrane);
      addMembrane(arena, job, tile, starts, membrane, jumps);
    });
  },
} satisfies Kernel<BlocksJob>;

/**
 * Writes the mean mismatch along each block's right and lower side to `jumps`, and the divergence of those to the
 * membrane's right-hand side. Returns whether there is any.
 */
function measureJumps(
  job: BlocksJob,
  tile: Box,
  [lefts, tops]: Starts,
  { rhs, width, height }: Membrane,
  jumps: Float32Array[],
): boolean {
  const { map, blocks, margin, wrap } = job;
  const { input, position } = map;
  const meter = new SeamMeter(
    map,
    job.sources,
    job.hidden.map((mask) => [mask]),
    job.normalRole,
  );
  const isVisible = (p: number) => meter.isReadable(input[p] - 1, position[p]);
  const widths = job.sources.map((source) => source.width);
  const isSeam = map.orientation
    ? (p: number, q: number, down: number) => !meter.continues(p, q, 1 - down, down)
    : (p: number, q: number, down: number) =>
        input[p] !== input[q] || ((position[q] - position[p]) | 0) !== (down ? widths[input[p] - 1] : 1);
  let hasAny = false;
  // `p` and `q` are the first of `length` pairs of pixels. `at` is the membrane's point for `p`.
  const measure = (p: number, q: number, down: number, length: number, at: number) => {
    const step = down ? 1 : map.width;
    for (let i = 0; i < length; i++, p += step, q += step) {
      if (!isVisible(p) || !isVisible(q)) continue;
      meter.measure(p, q, 1 - down, down);
      for (let c = 0; c < MEMBRANE_LANES; c++) {
        const part = meter.mismatch[c] / length;
        jumps[down][MEMBRANE_LANES * at + c] += part;
        rhs[MEMBRANE_LANES * at + c] -= part;
        rhs[MEMBRANE_LANES * (at + (down ? width : 1)) + c] += part;
        hasAny ||= part !== 0;
      }
    }
  };

  const columns = pixelsAlong(tile.x - margin, width, blocks.width, wrap.x);
  const rows = pixelsAlong(tile.y - margin, height, blocks.height, wrap.y);
  for (let y = 0; y + 1 < height; y++) {
    if (rows[y] < 0) continue;
    const [top, bottom] = [tops[rows[y]], tops[rows[y] + 1]];
    const lastRow = (bottom - 1) * map.width;
    const nextRow = rows[y + 1] < 0 ? -1 : tops[rows[y + 1]] * map.width;
    for (let x = 0; x + 1 < width; x++) {
      if (columns[x] < 0) continue;
      const left = lefts[columns[x]];
      const right = lefts[columns[x] + 1];
      if (columns[x + 1] >= 0) {
        const next = lefts[columns[x + 1]];
        if (isSeam(lastRow + right - 1, lastRow + next, 0)) {
          measure(top * map.width + right - 1, top * map.width + next, 0, bottom - top, y * width + x);
        }
      }
      if (nextRow >= 0 && isSeam(lastRow + left, nextRow + left, 1)) {
        measure(lastRow + left, nextRow + left, 1, right - left, y * width + x);
      }
    }
  }
  return hasAny;
}

function addMembrane(
  arena: Arena,
  { gathered, margin }: BlocksJob,
  tile: Box,
  [lefts, tops]: Starts,
  membrane: Membrane,
  jumps: Float32Array[],
): void {
  const { samples, channels, depth } = gathered;
  const wasm = bindBlockBlend(arena.memory);
  const left = lefts[tile.x];
  const length = lefts[tile.x + tile.width] - left;
  const widths = arena.take(Int32Array, tile.width);
  const offsets = arena.take(Float32Array, length);
  for (let i = 0, x = 0; i < tile.width; i++) {
    widths[i] = lefts[tile.x + i + 1] - lefts[tile.x + i];
    for (let k = 0; k < widths[i]; k++) offsets[x++] = (k + 0.5) / widths[i] - 0.5;
  }
  const floats = arena.take(Float32Array, MEMBRANE_LANES * (length + 2));
  const bytes = arena.take(Uint8Array, channels * length);
  for (let j = 0; j < tile.height; j++) {
    const at = MEMBRANE_LANES * ((j + margin) * membrane.width + margin);
    const [top, bottom] = [tops[tile.y + j], tops[tile.y + j + 1]];
    for (let y = top; y < bottom; y++) {
      wasm.expandBlocks(
        addressOf(floats),
        depth === 8 ? channels : MEMBRANE_LANES,
        addressOf(membrane.values, at),
        addressOf(jumps[0], at),
        addressOf(jumps[1], at),
        membrane.width,
        addressOf(widths),
        tile.width,
        addressOf(offsets),
        (y - top + 0.5) / (bottom - top) - 0.5,
      );
      const first = channels * (y * gathered.width + left);
      const row = samples.subarray(first, first + bytes.length);
      if (depth !== 8) {
        addToWideSamples(row, gathered, floats);
        continue;
      }
      bytes.set(row);
      wasm.addFloats(addressOf(bytes), addressOf(floats), bytes.length);
      row.set(bytes);
    }
  }
}
