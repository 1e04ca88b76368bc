import type { Picture } from '../../image/picture';
import { boxBlur, tentBlur, withPadding } from '../../numeric/blur';
import type { Wrap } from '../../numeric/edges';
import { combine, momentsOf, type Plane } from '../../numeric/plane';
import { hashUnit } from '../../numeric/random';
import { BRIGHTNESS, readPlane } from '../relief';
import { sharedArray } from '../../runtime/shared-memory';
import { HEIGHT_PER_DEVIATION, MEAN_HEIGHT, quantised, type Relief } from './relief';

/** A larger texture is reduced to about this mean side, so that its grains are as large as in a smaller copy. */
const GRAIN_SIDE = 1200;
/** A source that varies less than this is topped up with noise, so that a smooth texture thins out as powder. */
const FAINTEST = 0.004;
/** Grain of less contrast than this counts less, so that snow does not break up in specks. */
const FAINT_GRAIN = 0.008;
const COARSEST_RADIUS = 4;
/** The radius of a tuft, as a part of the side. */
const TUFT_RADIUS = 1 / 280;
const GRAIN_WEIGHT = 0.8;
const TUFT_WEIGHT = 0.7;
/** A height map shows grains if its features are smaller than this part of its side. */
const FINE_FEATURES = 1 / 150;

/**
 * The texture's blades, grains and crumbs, in the units of a relief's heights. What stands out, or without a
 * height map what catches the light, is the last to go where the texture thins out.
 */
export function grainOf(texture: Picture, relief: Relief, wrap: Wrap, checkpoint: () => void): Uint8Array {
  const side = Math.sqrt(texture.width * texture.height);
  const factor = Math.ceil(side / GRAIN_SIDE);
  // Coarser heights are relief, which has its own setting.
  const heights = !relief.hasLayout && relief.featureSize < FINE_FEATURES * side ? texture.maps?.height : undefined;
  const source = readPlane(heights ?? texture, BRIGHTNESS, factor, checkpoint, 'even');
  const { values } = source;
  for (let i = 0; i < values.length; i++) values[i] += 3 * FAINTEST * hashUnit(0, i);
  const floor = heights ? 1e-12 : FAINT_GRAIN ** 2;
  const grain = withPadding(source, 2 * COARSEST_RADIUS, wrap, (plane: Plane) => {
    const fine = combine(plane, 1, boxBlur(plane, COARSEST_RADIUS, checkpoint), -1);
    // Divided by the contrast around it, or only the texture's few sharp edges would count.
    const squares = { ...fine, values: fine.values.map((value) => value * value) };
    const energy = boxBlur(squares, COARSEST_RADIUS, checkpoint).values;
    for (let i = 0; i < energy.length; i++) fine.values[i] /= Math.sqrt(Math.abs(energy[i]) + floor);
    return combine(fine, 1, boxBlur(fine, 1, checkpoint), 0.5);
  });
  const standard = combine(
    grain,
    GRAIN_WEIGHT,
    tuftsOf(source, wrap, checkpoint),
    relief.isSmooth ? TUFT_WEIGHT / 2 : TUFT_WEIGHT,
  );
  // Upsampling smooths. That suits a photo, whose finest detail is noise, but it would turn true blades into blobs.
  if (factor > 1 || !heights) return quantised(standard, texture, wrap, checkpoint);
  const bytes = sharedArray(Uint8Array, values.length);
  bytes.set(new Uint8ClampedArray(standard.values.map((value) => MEAN_HEIGHT + HEIGHT_PER_DEVIATION * value)));
  return bytes;
}

/**
 * The texture's own unevenness between its grain and the clumps, with a standard deviation of 1. Grains alone would
 * dither a smooth gradient, where grass thins out in tufts and gravel in drifts.
 */
function tuftsOf(source: Plane, wrap: Wrap, checkpoint: () => void): Plane {
  const radius = Math.max(2, Math.round(TUFT_RADIUS * Math.sqrt(source.values.length)));
  return withPadding(source, 8 * radius, wrap, (plane) => {
    const smooth = tentBlur(plane, radius, checkpoint);
    const band = combine(smooth, 1, tentBlur(smooth, 3 * radius, checkpoint), -1);
    const { deviation } = momentsOf(band);
    // A sigmoid, or a few sharp ridges would take all the weight.
    const soft = { ...band, values: band.values.map((value) => value / (Math.abs(value) + 2 * deviation || 1)) };
    return combine(soft, 1 / (momentsOf(soft).deviation || 1), soft, 0);
  });
}
