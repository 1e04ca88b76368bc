// Marks that were painted on a copy of the photo.
import { editMask } from '../mask-edits';
import { firstMarked, type Mask } from '../mask';
import type { Raster } from '../raster';
import { BLACK, chroma, colourAt, commonest, difference, differences, shareOf, subsample, WHITE } from './colours';
import { traceMarks } from './threshold';

/** Saving a copy as JPEG leaves most of its pixels this close. */
const SAME = 0.03;
const MIN_UNPAINTED_SHARE = 0.25;
const MIN_DETAIL_SHARE = 0.02;
/** Paint differs from the photo by this many times the copy's median error, and at least by `MIN_PAINT`. */
const ERRORS_IN_PAINT = 6;
const MIN_PAINT = 6 / 255;
const MIN_PAINT_CHROMA = 0.75;
/** A brush's edge is mixed with the photo for about this many pixels, and would stay as a ring. */
const PAINT_EDGE = 2;
const SOFT_EDGE_GAP = 0.9;

/** Whether enough of it is neither black, white nor its background for it to be a photo. */
export function hasDetail(raster: Raster): boolean {
  return shareOf(subsample(raster), detailTest(raster)) >= MIN_DETAIL_SHARE;
}

/** A black mask also matches a night sky, so some of what matches must be detail. `photo` has the raster's size. */
export function isCopyOf(raster: Raster, photo: Raster): boolean {
  const pixels = subsample(raster);
  const same = pixels.filter((pixel) => difference(colourAt(raster, pixel), colourAt(photo, pixel)) <= SAME);
  const detailed = same.filter(detailTest(raster));
  return same.length >= MIN_UNPAINTED_SHARE * pixels.length && detailed.length >= MIN_DETAIL_SHARE * pixels.length;
}

/** Where the copy differs from the photo, if anywhere. */
export function changedPixels(copy: Raster, photo: Raster): Mask | undefined {
  const gaps = differences(copy, photo);
  const errors = Float32Array.from(subsample(copy), (pixel) => gaps[pixel]).filter((gap) => gap <= 2 * SAME);
  const floor = Math.max(MIN_PAINT, ERRORS_IN_PAINT * errors.sort()[errors.length >> 1]);
  const { mask } = traceMarks(gaps, copy, floor, 1 / 8);
  if (firstMarked(mask.samples, 0) < 0) return undefined;
  // Closed, as here and there the photo has the paint's own colour.
  return [1, -1].reduce((before, pixels) => editMask(before, { kind: 'grow', pixels }).mask, mask);
}

/** With no unpainted photo to compare with, paint is the commonest vivid colour that fills 3x3 pixels exactly. */
export function vividPaint(raster: Raster): Mask | undefined {
  const { width, height } = raster;
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  const { samples, channels } = raster;
  const candidates = [];
  for (let pixel = width + 1; pixel < width * (height - 1) - 1 && candidates.length < 2 ** 16; pixel++) {
    const at = pixel * channels;
    if (around.some((step) => samples[at + step * channels] !== samples[at])) continue;
    const colour = colourAt(raster, pixel);
    const isFlat = () => around.every((step) => difference(colourAt(raster, pixel + step), colour) === 0);
    if (chroma(colour) >= MIN_PAINT_CHROMA && isFlat()) candidates.push(colour);
  }
  const paint = commonest(candidates);
  if (!paint) return undefined;
  const gaps = differences(raster, paint);
  return withSoftEdge(
    traceMarks(
      gaps.map((gap) => Number(gap <= 2 * SAME)),
      raster,
      0,
      1,
    ).mask,
    gaps,
  );
}

/** Takes in the paint's edge, if the pixels next to it are more like the paint than those a little further out. */
function withSoftEdge(mask: Mask, gaps: Float32Array): Mask {
  const [next, wider, beyond] = [1, PAINT_EDGE, PAINT_EDGE + 2].map(
    (pixels) => editMask(mask, { kind: 'grow', pixels }).mask,
  );
  const meanGapBetween = (inner: Mask, outer: Mask) => {
    const ring = gaps.filter((_, at) => outer.samples[at] > inner.samples[at]);
    return ring.reduce((sum, gap) => sum + gap, 0) / ring.length;
  };
  return meanGapBetween(mask, next) < SOFT_EDGE_GAP * meanGapBetween(wider, beyond) ? wider : mask;
}

function detailTest(raster: Raster): (pixel: number) => boolean {
  const background = commonest(subsample(raster).map((pixel) => colourAt(raster, pixel))) ?? BLACK;
  return (pixel) => [BLACK, WHITE, background].every((flat) => difference(colourAt(raster, pixel), flat) > SAME);
}
