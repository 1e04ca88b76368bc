// Finds the shifts under which the surroundings of a hole repeat, and refines them into homographies.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { EQUATION_FLOATS, SAMPLE_FLOATS, UNKNOWN_DETAIL, UNKNOWNS } from '../../layout';
import { detailAt, detailOf, height, width } from './level';

const SAMPLE_BYTES = 4 * SAMPLE_FLOATS;
/** Shifts are screened on one sample in this many, and rated on all only if they correlate this well. */
const SCREENING = 4;
const PROMISING: f32 = 0.38;

/** Takes a sample from each square of `side` pixels in a box: its steepest known pixel, or in every third any one. */
export function pickSamples(left: i32, top: i32, right: i32, bottom: i32, side: i32, samples: Ptr<f32>): i32 {
  let count = 0;
  right = min(right, width - 1);
  bottom = min(bottom, height - 1);
  for (let row = max(1, top), turn = 0; row < bottom; row += side) {
    for (let column = max(1, left); column < right; column += side) {
      const sample = samples + SAMPLE_BYTES * count;
      const takesAny = turn++ % 3 === 0;
      let steepest: f32 = -1;
      for (let y = row; y < min(bottom, row + side) && !(takesAny && steepest >= 0); y++) {
        for (let x = column; x < min(right, column + side); x++) {
          const at = y * width + x;
          const across = (detailOf(at + 1) - detailOf(at - 1)) / 2;
          const down = (detailOf(at + width) - detailOf(at - width)) / 2;
          if (across * across + down * down <= steepest || (takesAny && steepest >= 0)) continue;
          if (
            detailOf(at) + detailOf(at - 1) + detailOf(at + 1) + detailOf(at - width) + detailOf(at + width) <
            <f32>UNKNOWN_DETAIL / 2
          )
            continue;
          steepest = across * across + down * down;
          v128.store(sample, f32x4(<f32>x + 0.5, <f32>y + 0.5, detailOf(at), across));
          store<f32>(sample, down, 16);
        }
      }
      if (steepest >= 0) count++;
    }
  }
  return count;
}

/** Copies the detail of a box, which may pass the level's edges, as floats. */
export function readDetail(left: i32, top: i32, boxWidth: i32, boxHeight: i32, plane: Ptr<f32>): void {
  for (let y = top; y < top + boxHeight; y++) {
    for (let x = left; x < left + boxWidth; x++, plane += 4) {
      const isThere = <u32>x < <u32>width && <u32>y < <u32>height;
      store<f32>(plane, isThere ? detailOf(y * width + x) : <f32>UNKNOWN_DETAIL);
    }
  }
}

/**
 * The normalised cross-correlation of the samples with `plane`, for `side` x `side` shifts. `side` is a multiple of 4,
 * and the first shift puts (left, top) of the level on the plane's corner. Few overlapping samples count for less.
 */
export function correlateShifts(
  samples: Ptr<f32>,
  count: i32,
  plane: Ptr<f32>,
  planeWidth: i32,
  left: i32,
  top: i32,
  side: i32,
  scores: Ptr<f32>,
): void {
  const zero = f32x4.splat(0);
  for (let dy = 0; dy < side; dy++) {
    for (let dx = 0; dx < side; dx += 4, scores += 16) {
      const corner = plane + 4 * ((dy - top) * planeWidth + dx - left);
      let n = f32x4.splat(1e-3);
      let sumA = zero;
      let sumB = zero;
      let squaresA = zero;
      let squaresB = zero;
      let products = zero;
      let score = zero;
      for (let pass = 0; pass < SCREENING; pass++) {
        for (
          let sample = samples + SAMPLE_BYTES * pass;
          sample < samples + SAMPLE_BYTES * count;
          sample += SCREENING * SAMPLE_BYTES
        ) {
          const read = v128.load(corner + 4 * (<i32>load<f32>(sample, 4) * planeWidth + <i32>load<f32>(sample)));
          const isThere = f32x4.gt(read, f32x4.splat(<f32>UNKNOWN_DETAIL));
          const a = v128.and(v128.load32_splat(sample, 8), isThere);
          const b = v128.and(read, isThere);
          n = f32x4.add(n, v128.and(f32x4.splat(1), isThere));
          sumA = f32x4.add(sumA, a);
          sumB = f32x4.add(sumB, b);
          squaresA = f32x4.add(squaresA, f32x4.mul(a, a));
          squaresB = f32x4.add(squaresB, f32x4.mul(b, b));
          products = f32x4.add(products, f32x4.mul(a, b));
        }
        if (pass > 0 && pass < SCREENING - 1) continue;
        const covariance = f32x4.sub(products, f32x4.div(f32x4.mul(sumA, sumB), n));
        const varianceA = f32x4.sub(squaresA, f32x4.div(f32x4.mul(sumA, sumA), n));
        const varianceB = f32x4.sub(squaresB, f32x4.div(f32x4.mul(sumB, sumB), n));
        const both = f32x4.add(f32x4.add(varianceA, varianceB), f32x4.mul(n, f32x4.splat(40)));
        const overlap = f32x4.div(n, f32x4.add(n, f32x4.splat(0.12 * <f32>(pass > 0 ? count : count / SCREENING))));
        score = f32x4.mul(overlap, f32x4.div(f32x4.add(covariance, covariance), both));
        if (!v128.any_true(f32x4.gt(score, f32x4.splat(PROMISING)))) break;
      }
      v128.store(scores, score);
    }
  }
}

/**
 * Adds up the normal equations for one inverse compositional Lucas-Kanade step, from the samples within `radius` of
 * (x, y). The unknowns are those of a homography near the identity, about that centre in units of `unit` pixels, and a
 * bias. Residuals are weighted by Cauchy's function at `sigma`. `matrix` is the homography so far. The last row of
 * `equations` gets the count of the samples that landed, the sum of their gradients, and the part of that sum which
 * landed on its like. `row` is room for one row.
 */
export function addAlignment(
  samples: Ptr<f32>,
  count: i32,
  matrix: Ptr<f32>,
  x: f32,
  y: f32,
  radius: f32,
  unit: f32,
  bias: f32,
  sigma: f32,
  row: Ptr<f32>,
  equations: Ptr<f32>,
): void {
  const totals = equations + 4 * EQUATION_FLOATS * UNKNOWNS;
  for (let k = 0; k < count; k++, samples += SAMPLE_BYTES) {
    const sampleX = load<f32>(samples);
    const sampleY = load<f32>(samples, 4);
    if ((sampleX - x) * (sampleX - x) + (sampleY - y) * (sampleY - y) > radius * radius) continue;
    const w = load<f32>(matrix, 24) * sampleX + load<f32>(matrix, 28) * sampleY + load<f32>(matrix, 32);
    const toX = (load<f32>(matrix) * sampleX + load<f32>(matrix, 4) * sampleY + load<f32>(matrix, 8)) / w;
    const toY = (load<f32>(matrix, 12) * sampleX + load<f32>(matrix, 16) * sampleY + load<f32>(matrix, 20)) / w;
    const there = inline.always(detailAt(toX, toY));
    if (there === <f32>UNKNOWN_DETAIL) continue;
    const residual = there - load<f32>(samples, 8) - bias;
    const across = load<f32>(samples, 12);
    const down = load<f32>(samples, 16);
    // A steep sample is allowed the residual of an error of about a pixel.
    const allowed = sigma * sigma + across * across + down * down;
    const weight = allowed / (allowed + residual * residual);
    const u = (sampleX - x) / unit;
    const v = (sampleY - y) / unit;
    const radial = -(across * u + down * v);
    const first = f32x4(across, down, across * u, across * v);
    const second = f32x4(down * u, down * v, radial * u, radial * v);
    const third = f32x4(1, residual, 0, 0);
    v128.store(row, first);
    v128.store(row, second, 16);
    v128.store(row, third, 32);
    for (let i = 0, at = equations; i < UNKNOWNS; i++, at += 4 * EQUATION_FLOATS) {
      const factor = f32x4.splat(weight * weight * load<f32>(row + 4 * i));
      v128.store(at, f32x4.add(v128.load(at), f32x4.mul(factor, first)));
      v128.store(at, f32x4.add(v128.load(at, 16), f32x4.mul(factor, second)), 16);
      v128.store(at, f32x4.add(v128.load(at, 32), f32x4.mul(factor, third)), 32);
    }
    const steepness = sqrt<f32>(across * across + down * down);
    const close: f32 = allowed / (allowed + 4 * residual * residual);
    v128.store(totals, f32x4.add(v128.load(totals), f32x4(1, steepness, steepness * close, 0)));
  }
}
