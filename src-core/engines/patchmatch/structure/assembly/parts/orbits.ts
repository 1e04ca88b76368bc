// Fills a box twice, from opposite sides of the hole, and measures how well the two fills agree. The box is a grid of
// one level's pixels, and the colours may be read from a finer level. A fill has a colour and a label for each pixel.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { KNOWN_LABEL, UNKNOWN_DETAIL } from '../../layout';
import { colourAt, coverage, detailAt, dot, height, width } from './level';

let projectedX: f32 = 0;
let projectedY: f32 = 0;

function project(matrix: Ptr<f32>, x: f32, y: f32): void {
  const w = load<f32>(matrix, 24) * x + load<f32>(matrix, 28) * y + load<f32>(matrix, 32);
  projectedX = (load<f32>(matrix) * x + load<f32>(matrix, 4) * y + load<f32>(matrix, 8)) / w;
  projectedY = (load<f32>(matrix, 12) * x + load<f32>(matrix, 16) * y + load<f32>(matrix, 20)) / w;
}

/** Labels the known pixels of a box of the level, and gives the others 0. */
export function startFill(left: i32, top: i32, boxWidth: i32, boxHeight: i32, labels: Ptr<u8>): void {
  for (let y = top; y < top + boxHeight; y++) {
    for (let x = left; x < left + boxWidth; x++, labels++) {
      store<u8>(labels, load<u8>(coverage + y * width + x) === 255 ? KNOWN_LABEL : 0);
    }
  }
}

/**
 * Gives `label` and a colour to each pixel that has none, if `matrix` takes it from the box to a usable place of the
 * level, and `others` has not that label there. Returns how many are left. `excluded`, if not 0, is a plane `shift`
 * levels up, in which the level's corner is at (x, y) / 2 ** `shift`.
 */
export function extendFill(
  boxWidth: i32,
  boxHeight: i32,
  matrix: Ptr<f32>,
  label: i32,
  usable: Ptr<u8>,
  stride: i32,
  colours: Ptr<f32>,
  labels: Ptr<u8>,
  others: Ptr<u8>,
  excluded: Ptr<u8>,
  excludedWidth: i32,
  shift: i32,
  x: i32,
  y: i32,
): i32 {
  let missing = 0;
  for (let row = 0, i = 0; row < boxHeight; row++) {
    for (let column = 0; column < boxWidth; column++, i++) {
      if (load<u8>(labels + i)) continue;
      missing++;
      v128.store(colours + 16 * i, f32x4.splat(NaN));
      if (<i32>load<u8>(others + i) === label) continue;
      project(matrix, <f32>column + 0.5, <f32>row + 0.5);
      if (!(projectedX >= 3 && projectedY >= 3 && projectedX < <f32>(width - 3) && projectedY < <f32>(height - 3)))
        continue;
      const u = <i32>projectedX;
      const v = <i32>projectedY;
      const at = usable + v * stride + u;
      const above = load<u8>(at - 2 * stride - 2) & load<u8>(at - 2 * stride + 2);
      if ((above & load<u8>(at) & load<u8>(at + 2 * stride - 2) & load<u8>(at + 2 * stride + 2)) !== 255) continue;
      if (excluded && load<u8>(excluded + ((y + v) >> shift) * excludedWidth + ((x + u) >> shift))) continue;
      v128.store(colours + 16 * i, colourAt(projectedX, projectedY));
      store<u8>(labels + i, label);
      missing--;
    }
  }
  return missing;
}

function isUnknown(labels: Ptr<u8>, index: i32): bool {
  return <i32>load<u8>(labels + index) !== KNOWN_LABEL;
}

/**
 * Writes four floats for each unknown pixel: the squared difference of the two fills' gradients, the sum of their
 * squares, 1, and 1 if a fill is missing there. Known pixels get zeros.
 */
export function compareFills(
  boxWidth: i32,
  boxHeight: i32,
  a: Ptr<f32>,
  b: Ptr<f32>,
  labels: Ptr<u8>,
  terms: Ptr<f32>,
): void {
  for (let y = 0, i = 0; y < boxHeight; y++) {
    for (let x = 0; x < boxWidth; x++, i++) {
      let term = f32x4.splat(0);
      if (isUnknown(labels, i)) {
        const left = 16 * (x > 0 && isUnknown(labels, i - 1) ? i - 1 : i);
        const right = 16 * (x + 1 < boxWidth && isUnknown(labels, i + 1) ? i + 1 : i);
        const up = 16 * (y > 0 && isUnknown(labels, i - boxWidth) ? i - boxWidth : i);
        const down = 16 * (y + 1 < boxHeight && isUnknown(labels, i + boxWidth) ? i + boxWidth : i);
        const acrossA = f32x4.sub(v128.load(a + right), v128.load(a + left));
        const acrossB = f32x4.sub(v128.load(b + right), v128.load(b + left));
        const downA = f32x4.sub(v128.load(a + down), v128.load(a + up));
        const downB = f32x4.sub(v128.load(b + down), v128.load(b + up));
        const squares = dot(acrossA, acrossA) + dot(acrossB, acrossB) + dot(downA, downA) + dot(downB, downB);
        const difference = squares - 2 * (dot(acrossA, acrossB) + dot(downA, downB));
        term = squares >= 0 ? f32x4(difference, squares, 1, 0) : f32x4(0, 0, 1, 1);
      }
      v128.store(terms + 16 * i, term);
    }
  }
}

/** The sums over `radius` pixels to each side, along `lines` lines of `count` vectors. Strides are in vectors. */
export function sumLines(
  from: Ptr<f32>,
  to: Ptr<f32>,
  lines: i32,
  lineStride: i32,
  count: i32,
  stride: i32,
  radius: i32,
): void {
  for (let line = 0; line < lines; line++, from += 16 * lineStride, to += 16 * lineStride) {
    let sum = f32x4.splat(0);
    for (let k = -radius; k < count; k++) {
      if (k + radius < count) sum = f32x4.add(sum, v128.load(from + 16 * stride * (k + radius)));
      if (k > radius) sum = f32x4.sub(sum, v128.load(from + 16 * stride * (k - radius - 1)));
      if (k >= 0) v128.store(to + 16 * stride * k, sum);
    }
  }
}

/** A squared gradient that is no more than noise. Fills that are flatter than this prove nothing by agreeing. */
const NOISE: f32 = 60;

/**
 * From the terms summed over a `wide` and a `narrow` window, writes each unknown pixel's error: 0 where the fills are the
 * same, and about 1 where they are unrelated. `a` keeps, of its label and that of `b`, the one of lower `ranks`.
 * `totals` gets the count of those pixels, the sum of their errors, how many are below `maxError`, and how many of those are odd spots.
 */
export function finishErrors(
  count: i32,
  wide: Ptr<f32>,
  narrow: Ptr<f32>,
  missingCost: f32,
  gain: f32,
  maxError: f32,
  a: Ptr<u8>,
  b: Ptr<u8>,
  ranks: Ptr<f32>,
  errors: Ptr<f32>,
  totals: Ptr<f32>,
): void {
  let sums = f32x4.splat(0);
  for (let i = 0; i < count; i++, wide += 16, narrow += 16) {
    if (!isUnknown(a, i)) continue;
    const pixels = load<f32>(wide, 8);
    // A few pixels with two sources do not speak for many without.
    const compared = pixels - load<f32>(wide, 12);
    const noise = NOISE * compared;
    const error =
      (compared < 0.2 * pixels ? <f32>1 : (abs(load<f32>(wide)) + noise) / (abs(load<f32>(wide, 4)) + noise)) +
      (missingCost * load<f32>(wide, 12)) / pixels;
    sums = f32x4.add(sums, f32x4(1, gain * error, <f32>(gain * error < maxError), 0));
    // Where the fills differ strongly in one spot, one of them holds something that does not repeat.
    const difference = load<f32>(narrow);
    const isOdd =
      difference > 0.6 * load<f32>(narrow, 4) &&
      difference / load<f32>(narrow, 8) > (0.4 * load<f32>(wide, 4)) / pixels;
    if (isOdd && gain * error < maxError) sums = f32x4.add(sums, f32x4(0, 0, 0, 1));
    store<f32>(errors + 4 * i, isOdd ? 1 : gain * error);
    if (load<f32>(ranks + 4 * load<u8>(b + i)) < load<f32>(ranks + 4 * load<u8>(a + i)))
      store<u8>(a + i, load<u8>(b + i));
  }
  v128.store(totals, sums);
}

/**
 * For a row of `count` pixels, takes a fill's label, plus `first`, where its error is below the best so far. It has to
 * be `margin` times lower than that of another fill. Returns how many it took.
 */
export function takeBetter(
  count: i32,
  labels: Ptr<u8>,
  errors: Ptr<f32>,
  first: i32,
  margin: f32,
  owners: Ptr<i32>,
  best: Ptr<f32>,
): i32 {
  let taken = 0;
  for (let i = 0; i < count; i++) {
    if (!load<u8>(labels + i) || !isUnknown(labels, i)) continue;
    const error = load<f32>(errors + 4 * i);
    if (!(error * (load<i32>(owners + 4 * i) ? margin : 1) < load<f32>(best + 4 * i))) continue;
    store<f32>(best + 4 * i, error);
    store<i32>(owners + 4 * i, first + load<u8>(labels + i));
    taken++;
  }
  return taken;
}

/**
 * For each pixel of a box, which three `matrices` take to the level, the squared difference and the sum of squares of
 * the details at the first place and the second, and the same for the first and the third.
 */
export function measureRepetition(boxWidth: i32, boxHeight: i32, matrices: Ptr<f32>, terms: Ptr<f32>): void {
  for (let row = 0; row < boxHeight; row++) {
    for (let column = 0; column < boxWidth; column++) {
      project(matrices, <f32>column + 0.5, <f32>row + 0.5);
      const here = detailAt(projectedX, projectedY);
      for (let k = 1; k < 3; k++, terms += 8) {
        project(matrices + 36 * k, <f32>column + 0.5, <f32>row + 0.5);
        const there = detailAt(projectedX, projectedY);
        const isThere = min(here, there) > <f32>UNKNOWN_DETAIL;
        store<f32>(terms, isThere ? (here - there) * (here - there) + 4 : 0);
        store<f32>(terms, isThere ? here * here + there * there + 4 : 0, 4);
      }
    }
  }
}

/** From those terms, summed, marks a row's pixels that repeat in neither direction. */
export function markUnrepeated(count: i32, sums: Ptr<f32>, marks: Ptr<u8>): void {
  for (let i = 0; i < count; i++, sums += 16) {
    const repeats =
      load<f32>(sums) + 1 < 0.4 * load<f32>(sums, 4) || load<f32>(sums, 8) + 1 < 0.4 * load<f32>(sums, 12);
    store<u8>(marks + i, !repeats);
  }
}
