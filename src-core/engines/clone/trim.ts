// A loop drawn by hand cuts through whatever lies in its way. So a patch's seam may move inwards, to where the copy and
// the photo agree, by a minimum cut (Kwatra et al., "Graphcut Textures", 2003).
import { createMask, MARKED, type Mask } from '../../image/mask';
import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { boxBlur } from '../../numeric/blur';
import { widen, type Box, type Size } from '../../numeric/box';
import { squaredDistances } from '../../numeric/distance';
import { wrap } from '../../numeric/edges';
import { project } from '../../numeric/matrix3';
import { withArena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindCut from './cut.generated';
import { KEPT, TAKEN, UNDECIDED } from './layout';
import { piecesIn, type Placement } from './placement';

/** The cut is made on a grid of at most about so many cells. The lengths below are in cells. */
const MAX_CELLS = 400_000;
/** The seam moves at most this far, and at most this fraction of the way to the loop's deepest point. */
const MAX_BAND = 36;
const BAND_SHARE = 0.5;
/** A difference that holds over this radius is one of light, which the blend makes up. */
const LIGHT_RADIUS = 30;
/** The seam is faded over a few pixels, so it keeps that far from a difference. */
const SEAM_RADIUS = 3;
/** Keeping a strip this wide costs as much as a seam along it would, so the seam leaves the loop only for a reason. */
const WORTH_KEEPING = 50;
/** Costs are whole numbers, with this many to a difference of white. The least keeps a seam short on plain ground. */
const COST_SCALE = 100_000;
const MIN_COST = 1000;

/** The box in square cells of `unit` pixels. */
interface Grid extends Size {
  box: Box;
  unit: number;
}

export function trim(photo: Raster, mask: Mask, bounds: Box, placement: Placement, checkpoint: () => void): Mask {
  const unit = Math.ceil(Math.sqrt((bounds.width * bounds.height) / MAX_CELLS));
  const box = widen(bounds, unit, photo);
  const grid = { box, unit, width: Math.ceil(box.width / unit), height: Math.ceil(box.height / unit) };
  const pixelOf = (i: number) =>
    (box.y + unit * Math.floor(i / grid.width)) * mask.width + box.x + unit * (i % grid.width);
  const depths = squaredDistances(grid, (i) => mask.samples[pixelOf(i)] === 0);
  const band = Math.min(MAX_BAND, BAND_SHARE * Math.sqrt(depths.reduce((a, b) => Math.max(a, b), 0)));
  if (band < 2) return mask;
  const differences = differencesOf(photo, grid, placement, checkpoint);

  return withArena((arena) => {
    const wasm = bindCut(arena.memory);
    const labels = arena.take(Uint8Array, depths.length);
    const costs = arena.take(Int32Array, depths.length);
    let open = 0;
    for (let i = 0; i < depths.length; i++) {
      labels[i] = depths[i] === 0 ? KEPT : depths[i] > band ** 2 ? TAKEN : UNDECIDED;
      costs[i] = MIN_COST + COST_SCALE * Math.min(1, differences[i]);
      if (labels[i] === UNDECIDED) open++;
    }
    const addresses = addressOf(arena.take(Uint32Array, depths.length));
    const nodes = addressOf(arena.zeros(Uint8Array, open * wasm.BYTES_PER_NODE.value));
    wasm.cutBand(addressOf(labels), addressOf(costs), grid.width, grid.height, WORTH_KEEPING / 2, addresses, nodes);

    const trimmed = createMask(mask);
    for (let y = 0; y < box.height; y++) {
      const row = Math.floor(y / unit) * grid.width;
      for (let x = 0, at = (box.y + y) * mask.width + box.x; x < box.width; x++, at++)
        if (mask.samples[at] && labels[row + Math.floor(x / unit)] === TAKEN) trimmed.samples[at] = MARKED;
    }
    return trimmed;
  });
}

/** For each cell, how much the copy differs from the photo other than in its light, as a fraction of white. */
function differencesOf(photo: Raster, grid: Grid, placement: Placement, checkpoint: () => void): Float32Array {
  const { box, unit, width, height } = grid;
  const { samples, channels } = photo;
  const planes = Array.from({ length: colourChannels(photo) }, () => new Float32Array(width * height));
  const { pieceAt } = piecesIn(placement, box);
  const white = whiteOf(photo);
  for (let y = box.y, i = 0; y < box.y + box.height; y += unit) {
    checkpoint();
    for (let x = box.x; x < box.x + box.width; x += unit, i++) {
      const to = project(pieceAt(x, y).transform, x + 0.5, y + 0.5);
      const source = wrap(Math.floor(to.y), photo.height) * photo.width + wrap(Math.floor(to.x), photo.width);
      for (let c = 0; c < planes.length; c++) {
        const difference = (samples[(y * photo.width + x) * channels + c] - samples[source * channels + c]) / white;
        planes[c][i] = Math.max(-1, Math.min(1, difference || 0));
      }
    }
  }
  const sums = new Float32Array(width * height);
  for (const values of planes) {
    const light = boxBlur({ width, height, values }, LIGHT_RADIUS, checkpoint).values;
    // Beside a stark difference the mean is off, so a cell that agrees as it stands counts as agreeing.
    for (let i = 0; i < sums.length; i++) sums[i] += Math.min(values[i] ** 2, (values[i] - light[i]) ** 2);
  }
  const squares = boxBlur({ width, height, values: sums }, SEAM_RADIUS, checkpoint).values;
  return squares.map((sum) => Math.sqrt(Math.max(0, sum) / planes.length));
}
