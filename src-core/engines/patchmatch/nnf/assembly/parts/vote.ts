import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import {
  INACTIVE,
  NNF_ADDRESS,
  NNF_BIAS,
  NNF_VOTE_WEIGHT,
  OFFER_WORDS,
  OVERLAP_WORDS,
  PIXEL_BYTES,
  RADIUS,
} from '../../layout';
import * as uniforms from './uniforms';
import { entryAt, matchOf } from './uniforms';

/** Sets each unknown pixel of the rows to the weighted mean of what the patches over it hold. */
export function vote(from: i32, to: i32): void {
  for (let y = from; y < to; y++) {
    const downList = uniforms.overlapsDown + 4 * OVERLAP_WORDS * y;
    for (let x = 0, i = y * uniforms.targetWidth; x < uniforms.targetWidth; x++, i++) {
      if (!load<u8>(uniforms.isUnknown + i)) continue;
      const acrossList = uniforms.overlapsAcross + 4 * OVERLAP_WORDS * x;
      let colour = f32x4.splat(0);
      let texture = f32x4.splat(0);
      let total: f32 = 0;
      for (let v = load<i32>(downList); v > 0; v--) {
        const down = load<i32>(downList + 4 * v);
        const row = entryAt(uniforms.nnf, 0, down >> 4);
        const lower = PIXEL_BYTES * uniforms.sourceWidth * (down & 15);
        for (let u = load<i32>(acrossList); u > 0; u--) {
          const across = load<i32>(acrossList + 4 * u);
          const entry = entryAt(row, across >> 4, 0);
          if (matchOf(entry) === INACTIVE) continue;
          const pixel = v128.load(load<usize>(entry, 4 * NNF_ADDRESS) + lower + PIXEL_BYTES * (across & 15));
          const voteWeight = v128.load32_splat(entry, 4 * NNF_VOTE_WEIGHT);
          const shifted = f32x4.add(
            f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(pixel)),
            v128.load(entry, 4 * NNF_BIAS),
          );
          colour = f32x4.add(colour, f32x4.mul(voteWeight, shifted));
          texture = f32x4.add(texture, f32x4.mul(voteWeight, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(pixel))));
          total += f32x4.extract_lane(voteWeight, 0);
        }
      }
      if (total === 0) continue;
      const scale = f32x4.splat(1 / total);
      v128.store(
        uniforms.target + PIXEL_BYTES * i,
        i16x8.narrow_i32x4_s(rounded(f32x4.mul(colour, scale)), rounded(f32x4.mul(texture, scale))),
      );
    }
  }
}

/** Adding 1.5 * 2 ** 23 leaves the nearest integer in a float's low bits. */
function rounded(values: v128): v128 {
  const magic = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(values, magic), magic);
}

/**
 * Chooses one source pixel for each unknown pixel of the rows, as (y << 16) + x, or -1. Among the patches
 * over the pixel, it takes the one closest to the vote in the 5x5 pixels around, so seams run where patches agree.
 */
export function selectSources(
  from: i32,
  to: i32,
  targetHeight: i32,
  usable: Ptr<u8>,
  choices: Ptr<i32>,
  seen: Ptr<i32>,
): void {
  for (let y = from; y < to; y++) {
    const downList = uniforms.overlapsDown + 4 * OVERLAP_WORDS * y;
    for (let x = 0, i = y * uniforms.targetWidth; x < uniforms.targetWidth; x++, i++) {
      store<i32>(choices + 4 * i, -1);
      if (!load<u8>(uniforms.isUnknown + i)) continue;
      const acrossList = uniforms.overlapsAcross + 4 * OVERLAP_WORDS * x;
      let count = 0;
      for (let v = load<i32>(downList); v > 0; v--) {
        const down = load<i32>(downList + 4 * v);
        for (let u = load<i32>(acrossList); u > 0; u--) {
          const across = load<i32>(acrossList + 4 * u);
          const entry = entryAt(uniforms.nnf, across >> 4, down >> 4);
          if (matchOf(entry) === INACTIVE) continue;
          const choice = matchOf(entry) + (((down & 15) - RADIUS) << 16) + (across & 15) - RADIUS;
          if (!load<u8>(usable + (choice >> 16) * uniforms.sourceWidth + (choice & 0xffff))) continue;
          let k = 0;
          while (k < count && load<i32>(seen + 4 * OFFER_WORDS * k) !== choice) k++;
          if (k === count) {
            store<i32>(seen + 4 * OFFER_WORDS * count++, choice);
            store<i32>(seen + 4 * OFFER_WORDS * k, entry, 4);
            store<i32>(seen + 4 * OFFER_WORDS * k, 0, 8);
          }
          store<i32>(seen + 4 * OFFER_WORDS * k, load<i32>(seen + 4 * OFFER_WORDS * k, 8) + 1, 8);
        }
      }
      let least: f32 = Infinity;
      for (let k = 0; k < count; k++) {
        const choice = load<i32>(seen + 4 * OFFER_WORDS * k);
        const favour: f32 =
          <f32>1 -
          uniforms.majorityBonus +
          uniforms.majorityBonus * sqrt<f32>(<f32>load<i32>(seen + 4 * OFFER_WORDS * k, 8));
        const cost =
          count > 1
            ? (squaredError(x, y, targetHeight, choice, load<i32>(seen + 4 * OFFER_WORDS * k, 4)) + 1) / favour
            : <f32>0;
        if (cost >= least) continue;
        least = cost;
        store<i32>(choices + 4 * i, choice);
      }
    }
  }
}

function squaredError(x: i32, y: i32, targetHeight: i32, choice: i32, entry: usize): f32 {
  const bias = i16x8.narrow_i32x4_s(rounded(v128.load(entry, 4 * NNF_BIAS)), i32x4.splat(0));
  let squares = i32x4.splat(0);
  for (let dy = -2; dy <= 2; dy++) {
    const to = uniforms.target + PIXEL_BYTES * uniforms.targetWidth * clamp(y + dy, targetHeight);
    const from =
      uniforms.source + PIXEL_BYTES * uniforms.sourceWidth * clamp((choice >> 16) + dy, uniforms.sourceHeight);
    for (let dx = -2; dx <= 2; dx++) {
      const pixel = v128.load(from + PIXEL_BYTES * clamp((choice & 0xffff) + dx, uniforms.sourceWidth));
      const difference = i16x8.sub(
        i16x8.add(pixel, bias),
        v128.load(to + PIXEL_BYTES * clamp(x + dx, uniforms.targetWidth)),
      );
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, difference));
    }
  }
  const pairs = f32x4.convert_i32x4_s(squares);
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1) + uniforms.texture * f32x4.extract_lane(pairs, 3);
}

function clamp(value: i32, count: i32): i32 {
  return max(0, min(count - 1, value));
}
