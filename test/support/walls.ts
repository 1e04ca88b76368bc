import { withMaps } from '#core/image/picture';
import { hashUnit } from '#core/numeric/random';
import { paint } from './pictures';

/** A wall in running bond, whose bricks are known by construction. They are reddish, high and 170 bright, and its mortar 60. */
export function wall({ width, height }, brickWidth: number, brickHeight: number) {
  const shifted = (x, y) => (x + (Math.floor(y / brickHeight) % 2) * (brickWidth / 2)) % width;
  const isJoint = (x, y) => y % brickHeight < 3 || shifted(x, y) % brickWidth < 3;
  const tone = (x, y) => (isJoint(x, y) ? 60 : 170) + 8 * hashUnit(brickWidth, x, y);
  const brickAt = (x, y) => `${Math.floor(shifted(x, y) / brickWidth)} ${Math.floor(y / brickHeight)}`;
  const picture = withMaps(
    paint(width, height, (x, y) => [tone(x, y), 90, 90]),
    [
      ['height', paint(width, height, tone)],
      ['normal', paint(width, height, () => [128, 128, 255])],
      ['ao', paint(width, height, () => 255)],
    ],
  );
  return { picture, isJoint, brickAt };
}
