import type { Box } from '../../../numeric/box';
import { project } from '../../../numeric/matrix3';
import { LANES } from '../nnf/layout';
import type { Curve } from './curves';
import { directionOf } from './edges';
import { COLOUR_FLOATS } from './layout';

/** Features that lie at `x` and `y` of a level. */
export interface Features extends Box {
  pixels: Int16Array;
}

/** A fill has the edge where its step is at least this fraction of the known one's. */
const MIN_STEP = 0.55;
/** A ragged edge is not where a smooth bridge runs. It may lie this many times its roughness off, up to so many pixels. */
const WANDER = 12;
const MAX_WANDER = 2;
/** Noise alone gives a traced edge this much roughness. */
const SMOOTH = 0.05;

/** On what fraction of its bridges a `fill` at `level` has the curve's edge, as the `photo` has it along the rest. */
export function fractionCarried(
  { analysis, chain, step, roughness }: Curve,
  fill: Features,
  photo: Features,
  level: number,
): number {
  const known: number[] = [];
  const bridged: number[] = [];
  const wander = Math.min(MAX_WANDER, (WANDER * Math.max(0, roughness - SMOOTH * analysis.scale)) / 2 ** level);
  const offsets = wander > 0 ? [-1, -0.5, 0, 0.5, 1].map((share) => share * wander) : [0];
  for (let k = 1; k < chain.length - 1; k += 2) {
    const point = project(analysis.toFinest, chain[k].x, chain[k].y);
    const [x, y] = [point.x / 2 ** level, point.y / 2 ** level];
    const tangent = directionOf(chain[k - 1], chain[k + 1]);
    const stepAt = (features: Features, off: number) =>
      along(step, features, x - (off + 0.8) * tangent.y, y + (off + 0.8) * tangent.x) -
      along(step, features, x - (off - 0.8) * tangent.y, y + (off - 0.8) * tangent.x);
    const across = chain[k].sides ? stepAt(photo, 0) : Math.max(...offsets.map((off) => stepAt(fill, off)));
    if (!Number.isNaN(across)) (chain[k].sides ? known : bridged).push(across);
  }
  const usual = known.sort((a, b) => a - b)[known.length >> 1];
  const carried = (steps: number[]) => steps.filter((value) => value > MIN_STEP * usual).length / steps.length;
  // Junctions interrupt the known part too.
  return carried(bridged) / carried(known) || 0;
}

/** The bilinear colour's product with `direction`, or NaN outside. */
function along(
  direction: number[],
  { x: left, y: top, width, height, pixels }: Features,
  x: number,
  y: number,
): number {
  const u = x - 0.5 - left;
  const v = y - 0.5 - top;
  if (!(u >= 0 && v >= 0 && u < width - 1 && v < height - 1)) return NaN;
  let sum = 0;
  for (let tap = 0; tap < 4; tap++) {
    const weight = (tap & 1 ? u % 1 : 1 - (u % 1)) * (tap & 2 ? v % 1 : 1 - (v % 1));
    const at = LANES * (((v | 0) + (tap >> 1)) * width + (u | 0) + (tap & 1));
    for (let c = 0; c < COLOUR_FLOATS; c++) sum += weight * direction[c] * pixels[at + c];
  }
  return sum;
}
