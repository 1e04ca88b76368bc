import type { Point, Size } from '../../numeric/box';
import { unitSquareTo } from '../../numeric/matrix3';

/**
 * Takes (u, v) of the unit square to the point (across * u + down * v + origin) / w in a photo,
 * where w = across.w * u + down.w * v + 1.
 */
export interface Homography {
  across: Point & { w: number };
  down: Point & { w: number };
  origin: Point;
}

/** Focal lengths as multiples of the photo's diagonal. The usual one is 35 mm on a full frame. */
const USUAL_FOCAL_LENGTH = 0.8;
/** The standard deviation of the prior on a focal length's natural logarithm. */
const FOCAL_LOG_DEVIATION = 0.8;
/** The cosine by which corners placed by hand miss a right angle. */
const ANGLE_TOLERANCE = 0.004;

/** The corners are convex, and are the images of (0, 0), (1, 0), (1, 1) and (0, 1). */
export function homographyOf(corners: readonly Point[]): Homography {
  const m = unitSquareTo(corners)!;
  return { across: { x: m[0], y: m[3], w: m[6] }, down: { x: m[1], y: m[4], w: m[7] }, origin: corners[0] };
}

/**
 * Width over height of the real rectangle, for a camera that looks at the middle of the photo. That depends on the
 * focal length, and the right one makes the sides meet at a right angle (Zhang and He, "Whiteboard scanning and image
 * enhancement"). Where two sides are parallel in the photo every lens does that, so the usual one is favoured.
 */
export function aspectRatioOf({ across, down }: Homography, photo: Size): number {
  const diagonal = Math.hypot(photo.width, photo.height);
  let best = { cost: Infinity, aspect: 1 };
  for (let step = -1000; step <= 1000; step++) {
    const logRatio = step / 500;
    const focalLength = USUAL_FOCAL_LENGTH * diagonal * Math.exp(logRatio);
    const [a, b] = [across, down].map(({ x, y, w }) => [
      x - (w * photo.width) / 2,
      y - (w * photo.height) / 2,
      w * focalLength,
    ]);
    const [width, height] = [Math.hypot(...a), Math.hypot(...b)];
    const cosine = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (width * height);
    // A negative log posterior. Its heavy-tailed (Cauchy) angle term tolerates an angle that no likely lens explains,
    // as in a photo that was cropped off centre.
    const cost = 2 * Math.log1p((cosine / ANGLE_TOLERANCE) ** 2) + (logRatio / FOCAL_LOG_DEVIATION) ** 2;
    if (cost < best.cost) best = { cost, aspect: width / height };
  }
  return best.aspect;
}
