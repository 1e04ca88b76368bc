import type { Box } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { isKnown } from './pixels';
import { TILE } from './tiles';

/** The local elongation of a texture, as a neighbourhood takes it: length over width, and degrees anticlockwise. */
export interface Anisotropy {
  stretch: number;
  direction: number;
}

/**
 * The structure tensor, as an array of sums over gradients g: their number, |g|², |g|⁴, and |g|² times the cosine and
 * the sine of twice their angle.
 */
const COUNT = 0;
const ENERGY = 1;
const ENERGY_SQUARED = 2;
const COSINE = 3;
const SINE = 4;
const SUMS = 5;

const ENOUGH_GRADIENTS = 150;
const LONGEST_LAG = 8;
// Few values, so that many tiles have the same neighbourhood.
const STRETCHES = [12, 8, 5, 3, 2];
const DIRECTION_STEP = 7.5;
const ISOTROPIC = { stretch: 1, direction: 0 };

/**
 * Estimates the anisotropy around a tile from the structure tensor of the known pixels. The window doubles until it
 * holds enough gradients, so the rim of a hole follows the edges that meet it, and the middle follows the overall
 * direction.
 */
export function anisotropyEstimator(task: HealTask): (tile: Box) => Anisotropy {
  const { width, height } = task.photo;
  const levels: Map<number, number[] | undefined>[] = [];
  const sumsAt = (level: number, column: number, row: number) => {
    const squares = (levels[level] ??= new Map());
    const key = row * 0x4000 + column;
    if (!squares.has(key)) squares.set(key, sumGradients(task, level, column, row));
    return squares.get(key);
  };

  return (tile) => {
    const total = new Array<number>(SUMS).fill(0);
    for (let level = 0; total[COUNT] < ENOUGH_GRADIENTS && TILE << level < 2 * Math.max(width, height); level++) {
      const side = TILE << level;
      const [x, y] = [(tile.x + TILE / 2) / side, (tile.y + TILE / 2) / side];
      for (let row = Math.max(0, Math.floor(y) - 1); row <= y + 1 && row * side < height; row++) {
        for (let column = Math.max(0, Math.floor(x) - 1); column <= x + 1 && column * side < width; column++) {
          const sums = sumsAt(level, column, row);
          if (!sums) continue;
          const weight = (1.5 - Math.abs(column + 0.5 - x)) * (1.5 - Math.abs(row + 0.5 - y));
          for (let i = 0; i < SUMS; i++) total[i] += sums[i] * (i === ENERGY_SQUARED ? weight * weight : weight);
        }
      }
    }
    return anisotropyOf(total);
  };
}

/**
 * Sums at most TILE x TILE gradients in a square of side `TILE << level`. Each is a Roberts cross: the differences
 * along the two diagonals of a square of side `lag`.
 */
function sumGradients(task: HealTask, level: number, column: number, row: number): number[] | undefined {
  const { samples, channels, width } = task.photo;
  const lag = Math.min(LONGEST_LAG, 2 << level);
  const [across, down] = [lag * channels, lag * width * channels];
  let sums: number[] | undefined;
  for (let i = 0; i < TILE * TILE; i++) {
    const x = ((column * TILE + (i % TILE)) << level) - lag / 2;
    const y = ((row * TILE + Math.floor(i / TILE)) << level) - lag / 2;
    if (!isKnown(task, x, y) || !isKnown(task, x + lag, y + lag)) continue;
    if (!isKnown(task, x + lag, y) || !isKnown(task, x, y + lag)) continue;
    sums ??= new Array<number>(SUMS).fill(0);
    let energy = 0;
    for (let at = (y * width + x) * channels, end = at + channels; at < end; at++) {
      const falling = samples[at + down + across] - samples[at];
      const rising = samples[at + across] - samples[at + down];
      energy += falling * falling + rising * rising;
      sums[COSINE] += 2 * falling * rising;
      sums[SINE] += rising * rising - falling * falling;
    }
    sums[COUNT]++;
    sums[ENERGY] += energy;
    sums[ENERGY_SQUARED] += energy * energy;
  }
  return sums;
}

function anisotropyOf(sums: number[]): Anisotropy {
  const eigenvalueGap = Math.hypot(sums[COSINE], sums[SINE]);
  // Gradients at random angles give a gap of about the root of ENERGY_SQUARED, and more where they overlap.
  if (!(eigenvalueGap > 2.5 * Math.sqrt(sums[ENERGY_SQUARED]))) return ISOTROPIC;
  const ratio = (sums[ENERGY] + eigenvalueGap) / Math.max(0, sums[ENERGY] - eigenvalueGap);
  const stretch = STRETCHES.find((candidate) => candidate <= ratio);
  if (!stretch) return ISOTROPIC;
  const degrees = 90 + (90 * Math.atan2(sums[SINE], sums[COSINE])) / Math.PI;
  return { stretch, direction: (Math.round(degrees / DIRECTION_STEP) * DIRECTION_STEP) % 180 };
}
