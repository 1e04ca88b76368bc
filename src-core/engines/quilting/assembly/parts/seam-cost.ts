// How visible a seam is. As in Kwatra et al., a seam between two adjacent pixels costs the difference between the two
// patches at both of those pixels, and costs less where gradients are strong. Here it also costs less in the dark.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { GRADIENT_LANE } from '../../layout';
import { blurred, pixelAddress, sharp, stride } from './atlas';
import { canvasAt, canvasColumn, canvasRow, canvasWidth } from './canvas';

/** What even a perfect match costs, as a squared difference. It keeps seams short, and out of smooth areas. */
const BASE_COST: f32 = 700;
/** The gradient magnitude that halves a cost. */
const HALVING_GRADIENT: f32 = 12;
const MIN_LUMA_FACTOR: f32 = 0.3;

let seamLumaWeight: f32 = 0;

export function setSeamLumaWeight(weight: f32): void {
  seamLumaWeight = weight;
}

/**
 * For four pairs of pixels, how visible it would be if one took the other's place:
 *   (squared difference + BASE_COST) * lumaFactor ** 2 / (1 + gradient / HALVING_GRADIENT)
 * where lumaFactor = 1 + seamLumaWeight * (luma - 128), and `gradient` is the weaker of the two.
 */
export function matchingCosts(a: v128, b: v128): v128 {
  const differences = v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
  const even = v128.and(differences, i16x8.splat(255));
  const odd = i16x8.shr_u(differences, 8);
  const squares = f32x4.convert_i32x4_s(i32x4.add(i32x4.dot_i16x8_s(even, even), i32x4.dot_i16x8_s(odd, odd)));
  const gradient = f32x4.convert_i32x4_s(i32x4.shr_u(i8x16.min_u(a, b), 8 * GRADIENT_LANE));
  // The darker pixel has 3/4 of the weight: a cut along a joint in just one patch looks like one stone over another.
  const luma = f32x4.convert_i32x4_s(v128.and(i8x16.avgr_u(i8x16.min_u(a, b), i8x16.avgr_u(a, b)), i32x4.splat(255)));
  const lumaFactor = f32x4.pmax(
    f32x4.splat(MIN_LUMA_FACTOR),
    f32x4.add(f32x4.mul(luma, f32x4.splat(seamLumaWeight)), f32x4.splat(f32(1) - seamLumaWeight * 128)),
  );
  const cost = f32x4.mul(f32x4.add(squares, f32x4.splat(BASE_COST)), f32x4.mul(lumaFactor, lumaFactor));
  return f32x4.div(cost, f32x4.add(f32x4.mul(gradient, f32x4.splat(1 / HALVING_GRADIENT)), f32x4.splat(1)));
}

/**
 * The cost of a seam between two pixels, Kwatra's M(s, t, A, B). The two patches have the positions `a` and `b` at the
 * first pixel, and `a + delta` and `b + delta` at the second.
 */
export function seamCost(image: Ptr<u32>, a: i32, b: i32, delta: i32): i32 {
  if (a === b) return 0;
  const first = v128.load32_lane(pixelAddress(image, a + delta), v128.load32_zero(pixelAddress(image, a)), 1);
  const second = v128.load32_lane(pixelAddress(image, b + delta), v128.load32_zero(pixelAddress(image, b)), 1);
  const costs = inline.always(matchingCosts(first, second));
  return i32(f32x4.extract_lane(costs, 0) + f32x4.extract_lane(costs, 1)) >> 1;
}

/** The same in the sharp and the blurred image together. Repairs are sited and judged by this. */
export function twoScaleSeamCost(a: i32, b: i32, delta: i32): i32 {
  return seamCost(sharp, a, b, delta) + 2 * seamCost(blurred, a, b, delta);
}

/** Adds the seams in the canvas's rows from `top` up to `bottom` to `sums`, which has a float for each square block. */
export function sumSeamCosts(sums: Ptr<f32>, columns: i32, blockSize: i32, top: i32, bottom: i32): void {
  for (let y = top; y < bottom; y++) {
    const below = canvasRow(y + 1);
    for (let x = 0; x < canvasWidth; x++) {
      const beside = inline.always(canvasColumn(x + 1));
      const here = inline.always(canvasAt(x, y));
      // The positions that the patches to the right and below would have at this pixel.
      const across = beside < 0 ? here : inline.always(canvasAt(beside, y)) - 1;
      const down = below < 0 ? here : inline.always(canvasAt(x, below)) - stride;
      if (across === here && down === here) continue;
      const cost = twoScaleSeamCost(here, across, 1) + twoScaleSeamCost(here, down, stride);
      const at = sums + sizeof<f32>() * ((y / blockSize) * columns + x / blockSize);
      store<f32>(at, load<f32>(at) + f32(cost));
    }
  }
}
