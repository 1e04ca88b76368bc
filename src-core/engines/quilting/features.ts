import type { Picture } from '../../image/picture';
import { hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Size } from '../../numeric/box';
import { rowSummer } from '../../numeric/row-sums';
import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import { BLUE_LANE, BRIGHTNESS_LANE, FEATURE_LANES } from './layout';
import bindMeasures from './measures.generated';
import { blockStarts, reducedSize } from './scale';

/** An exemplar in the form in which patches are compared: reduced, with a byte for each lane of layout.ts. */
export interface Features extends Size {
  pixels: Uint32Array;
}

/** Colours are scaled to this standard deviation, so that the same costs suit faint exemplars and strong ones. */
const TARGET_DEVIATION = 36;
/** Brightness and the two colour differences. */
const COLOUR_LANES = [0, 1, 2];
/**
 * The maps of a material that can give its relief, best first: the lane of the map that is read, and how much of it is
 * added to each colour lane. Height is added to brightness, so that seams follow low places as they do dark ones.
 * Green against magenta varies little in most materials, so that lane has range to spare. Of a normal, only the blue
 * channel is the same in every orientation.
 */
const RELIEF_MAPS = [
  { role: 'height', lane: BRIGHTNESS_LANE, weights: [0.6, 0, 0.7] },
  { role: 'normal', lane: BLUE_LANE, weights: [0, 0, 0.7] },
  { role: 'normal-dx', lane: BLUE_LANE, weights: [0, 0, 0.7] },
];
const NO_RELIEF = { lane: BRIGHTNESS_LANE, weights: [0, 0, 0] };

/** The features of each exemplar at 1 / `reduction` of its size. All get the same gain and offsets, around 128. */
export function computeFeatures(exemplars: Picture[], reduction: number, checkpoint: () => void): Features[] {
  return withArena((arena) => {
    const wasm = bindMeasures(arena.memory);
    const reduce = (raster: Raster) => sumBlocks(arena, raster, reduction, checkpoint);
    const reliefMap = RELIEF_MAPS.find(({ role }) => exemplars.every(({ maps }) => maps?.[role]));
    const { lane, weights } = reliefMap ?? NO_RELIEF;
    const colours = exemplars.map(reduce);
    const reliefs = reliefMap ? exemplars.map(({ maps }) => reduce(maps![reliefMap.role])) : colours;
    const colour = normalisationOf(arena, colours, COLOUR_LANES, checkpoint);
    const relief = normalisationOf(arena, reliefs, [lane], checkpoint);

    const scaledWeights = weights.map((weight) => weight * relief.gain);
    // Where height is added to brightness, the colours are scaled down so that the sum still fits a byte.
    const gain = (scaledWeights[BRIGHTNESS_LANE] > 0 ? 0.75 : 1) * colour.gain;
    const reliefWeights = arena.zeros(Float32Array, FEATURE_LANES);
    const offsets = arena.zeros(Float32Array, FEATURE_LANES);
    reliefWeights.set(scaledWeights);
    offsets.set(scaledWeights.map((weight, c) => 128 - gain * colour.means[c] - weight * relief.means[0]));
    return exemplars.map((exemplar, k) => {
      checkpoint();
      const { width, height } = reducedSize(exemplar, reduction);
      const pixels = arena.take(Uint32Array, width * height);
      wasm.packFeatures(
        addressOf(colours[k]),
        gain,
        addressOf(reliefs[k], lane),
        addressOf(reliefWeights),
        addressOf(offsets),
        addressOf(pixels),
        pixels.length,
      );
      wasm.writeGradients(addressOf(pixels), width, height);
      return { width, height, pixels: pixels.slice() };
    });
  });
}

/** For each block of `reduction` pixels a side, the sums of brightness, the two colour differences and blue. */
function sumBlocks(arena: Arena, raster: Raster, reduction: number, checkpoint: () => void): Float32Array {
  const { samples, channels } = raster;
  const { width, height } = reducedSize(raster, reduction);
  const wasm = bindMeasures(arena.memory);
  const values = arena.take(Float32Array, FEATURE_LANES * width * height);
  const row = arena.take(Float32Array, raster.width * channels);
  // Every block sums as many pixels, so a few overlap the next one.
  const lefts = arena.take(Int32Array, width + 1);
  lefts.set(blockStarts(raster.width, width).map((left) => Math.min(left, raster.width - reduction)));
  const tops = blockStarts(raster.height, height);
  const scale = 1 / whiteOf(raster);
  // Opaque whole samples count in proportion, so a block's rows can be added up before they are converted.
  const sumRows = reduction > 1 && raster.depth !== 32 && !hasAlpha(raster) && rowSummer(arena, samples, row.length);
  for (let j = 0; j < height; j++) {
    checkpoint();
    const sums = values.subarray(FEATURE_LANES * j * width, FEATURE_LANES * (j + 1) * width).fill(0);
    const top = Math.min(tops[j], raster.height - reduction);
    if (sumRows) {
      row.set(sumRows(top, top + reduction));
      // As a mean, which is never brighter than white.
      wasm.addRowToBlocks(
        addressOf(row),
        channels,
        scale / reduction,
        addressOf(lefts),
        reduction,
        addressOf(sums),
        width,
      );
      for (let i = 0; i < sums.length; i++) sums[i] *= reduction;
      continue;
    }
    for (let y = top; y < top + reduction; y++) {
      row.set(samples.subarray(y * row.length, (y + 1) * row.length));
      wasm.addRowToBlocks(addressOf(row), channels, scale, addressOf(lefts), reduction, addressOf(sums), width);
    }
  }
  return values;
}

/** The mean of each of `lanes` over all the images, and the gain that brings their joint deviation to the target. */
function normalisationOf(
  arena: Arena,
  images: Float32Array[],
  lanes: number[],
  checkpoint: () => void,
): { means: number[]; gain: number } {
  const wasm = bindMeasures(arena.memory);
  const sums = arena.zeros(Float64Array, FEATURE_LANES);
  const squares = arena.zeros(Float64Array, FEATURE_LANES);
  let count = 0;
  for (const image of images) {
    checkpoint();
    wasm.addMoments(addressOf(image), image.length / FEATURE_LANES, addressOf(sums), addressOf(squares));
    count += image.length / FEATURE_LANES;
  }
  const means = lanes.map((lane) => sums[lane] / count);
  const variance = means.reduce((total, mean, k) => total + squares[lanes[k]] / count - mean ** 2, 0);
  // The variance of a flat image is rounding error, which must not be amplified.
  const isFlat = variance <= 1e-10 * (means[0] ** 2 + 1e-6);
  return { means, gain: isFlat ? 0 : TARGET_DEVIATION / Math.sqrt(variance) };
}
