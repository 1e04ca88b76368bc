import type { Point, Size } from '../../../numeric/box';
import type { Random } from '../../../numeric/random';

const MAX_STEPS = 24;

/**
 * Where random walks from the points first leave the hole (walk on spheres). A stretch of the rim is hit as often as it
 * bears on those points, so one that lies down a narrow arm of the hole, or behind another, hardly ever is.
 * `squaredDepths` has each pixel's squared distance from the nearest known one. A walk is reflected at the box's edges.
 */
export function exitsFrom(
  starts: Point[],
  walks: number,
  size: Size,
  squaredDepths: Float32Array,
  random: Random,
): Point[] {
  const exits: Point[] = [];
  const reflect = (value: number, side: number) =>
    Math.max(0, Math.min(side - 0.01, value < 0 ? -value : value > side ? 2 * side - value : value));
  for (let walk = 0; walk < walks; walk++) {
    const start = starts[Math.floor(((walk + 0.5) * starts.length) / walks)];
    let x = start.x + 0.5;
    let y = start.y + 0.5;
    for (let step = 0; step < MAX_STEPS; step++) {
      const depth = Math.sqrt(squaredDepths[(y | 0) * size.width + (x | 0)]);
      if (depth <= 1) {
        exits.push({ x: x - 0.5, y: y - 0.5 });
        break;
      }
      const angle = 2 * Math.PI * random.unit();
      x = reflect(x + (depth - 0.5) * Math.cos(angle), size.width);
      y = reflect(y + (depth - 0.5) * Math.sin(angle), size.height);
    }
  }
  return exits;
}
