import { centreOf, type Box, type Point } from '../numeric/box';
import { compose, frame, invert, scaling, translation, type Matrix3 } from '../numeric/matrix3';

/** Where a hole copies from, and what is done to the copy about the middle of the hole's box. */
export interface From {
  offset: Point;
  /** Clockwise, in degrees. */
  rotation: number;
  /** Above 1 the copy is larger than its source. */
  scale: number;
  /** From left to right, before it is turned. */
  mirror: boolean;
  /** The copy may be moved and bent a little, to fit what surrounds the hole. */
  snaps?: boolean;
}

/** A source that lies in the hole itself is followed for at most this many steps. */
export const MAX_REPEATS = 64;

/** The map from the result to the source, for a hole in the box `bounds`. */
export function transformOf(bounds: Box, { offset, rotation, scale, mirror }: From): Matrix3 {
  if (rotation === 0 && scale === 1 && !mirror) return translation(offset.x, offset.y);
  const middle = centreOf(bounds);
  const angle = (rotation * Math.PI) / 180;
  const placed = frame(middle, { x: scale * Math.cos(angle), y: scale * Math.sin(angle) });
  return compose(translation(middle.x + offset.x, middle.y + offset.y), scaling(mirror ? -1 : 1, 1), invert(placed));
}
