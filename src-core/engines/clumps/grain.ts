import type { Picture } from '../../image/picture';
import { boxBlur, withPadding } from '../../numeric/blur';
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
const COARSEST_RADIUS = 4;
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
  const grain = withPadding(source, 2 * COARSEST_RADIUS, wrap, (plane: Plane) => {
    const fine = combine(plane, 1, boxBlur(plane, COARSEST_RADIUS, checkpoint), -1);
    // Divided by the contrast around it, or only the texture's few sharp edges would count.
    const squares = { ...fine, values: fine.values.map((value) => value * value) };
    const energy = boxBlur(squares, COARSEST_RADIUS, checkpoint).values;
    for (let i = 0; i < energy.length; i++) fine.values[i] /= Math.sqrt(Math.abs(energy[i]) + 1e-12);
    return combine(fine, 1, boxBlur(fine, 1, checkpoint), 0.5);
  });
  const standard = combine(grain, 1 / (momentsOf(grain).deviation || 1), grain, 0);
  // Upsampling smooths. That suits a photo, whose finest detail is noise, but it would turn true blades into blobs.
  if (factor > 1 || !heights) return quantised(standard, texture, wrap, checkpoint);
  const bytes = sharedArray(Uint8Array, values.length);
  bytes.set(new Uint8ClampedArray(standard.values.map((value) => MEAN_HEIGHT + HEIGHT_PER_DEVIATION * value)));
  return bytes;
}
