// Compares what surrounds a hole with what surrounds its source, in small windows along the rim.
import type { Point } from '../../../numeric/box';
import { compose, invert, type Matrix3 } from '../../../numeric/matrix3';
import type { View } from './view';

/** In the view's pixels: how far a window reaches, and the least distance between windows. */
export const WINDOW_REACH = 11;
const WINDOW_SPACING = 10;
const MAX_WINDOWS = 240;
const MIN_SAMPLES = 12;
/** A window with no more variance than this, for each sample and colour, is plain. */
const NOISE = 0.004 ** 2;
/** A window of this standard deviation has a weight of about 1. */
const BOLD = 0.07;
const MIN_WEIGHT = 0.05;
const MAX_WEIGHT = 3;

export interface RimWindow {
  /** In the picture: a pixel of the hole, and the middle of the samples. */
  rim: Point;
  centre: Point;
  /** Known pixels of the view. */
  samples: Int32Array;
}

export interface Comparison {
  /** 0 if they are alike or plain, and about 1 if they are unrelated. Their mean colours do not count. */
  cost: number;
  /** How much of the window has a known source. */
  share: number;
  /** How much it matters: a break in a bold edge shows, and one in faint grain does not. */
  weight: number;
  /** The normal equations (Lucas and Kanade) for moving the window, in the view's pixels: xx, xy, yy, and then x, y. */
  equations: number[];
}

export function windowsAlong(view: View): RimWindow[] {
  const { width, height, known, box, reduction } = view;
  const inPicture = (x: number, y: number) => ({ x: box.x + (x + 0.5) * reduction, y: box.y + (y + 0.5) * reduction });
  const rim: Point[] = [];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      const isEdge = !known[i] && known[i - 1] + known[i + 1] + known[i - width] + known[i + width] > 0;
      if (isEdge) rim.push({ x, y });
    }
  }
  const spacing = Math.max(WINDOW_SPACING, rim.length / MAX_WINDOWS);
  const byCell = new Map(rim.map((at) => [Math.floor(at.y / spacing) * width + Math.floor(at.x / spacing), at]));
  return [...byCell.values()].flatMap(({ x, y }) => {
    const samples: number[] = [];
    let [sumX, sumY] = [0, 0];
    for (let v = Math.max(1, y - WINDOW_REACH); v <= Math.min(height - 2, y + WINDOW_REACH); v++) {
      // One pixel in three, in diagonals, so that no thin upright or level line is missed.
      for (let u = Math.max(1, x - WINDOW_REACH) + (v % 3); u <= Math.min(width - 2, x + WINDOW_REACH); u += 3) {
        if (!known[v * width + u]) continue;
        samples.push(v * width + u);
        [sumX, sumY] = [sumX + u, sumY + v];
      }
    }
    const centre = inPicture(sumX / samples.length, sumY / samples.length);
    return samples.length < MIN_SAMPLES ? [] : [{ rim: inPicture(x, y), centre, samples: Int32Array.from(samples) }];
  });
}

export class RimMeter {
  /** For each sample that has a source: its pixel in each view, and the fractions across and down in the source's. */
  private readonly pixels = new Int32Array(2 * (2 * WINDOW_REACH + 1) ** 2);
  private readonly fractions = new Float32Array(this.pixels.length);
  private readonly fromTarget: Matrix3;
  private readonly toSource: Matrix3;

  constructor(
    private readonly target: View,
    private readonly source: View,
  ) {
    const toPicture = ({ box, reduction: r }: View) => [r, 0, box.x + r / 2, 0, r, box.y + r / 2, 0, 0, 1];
    this.fromTarget = toPicture(target);
    this.toSource = invert(toPicture(source));
  }

  /** An affine map between the pictures, as one between the views' pixels. */
  betweenViews(transform: Matrix3): Matrix3 {
    return compose(this.toSource, transform, this.fromTarget);
  }

  /** `m` is from `betweenViews`. Gives nothing if too little of the source is known. */
  compare({ samples }: RimWindow, m: Matrix3, level: number): Comparison | undefined {
    const { target, source, pixels, fractions } = this;
    // A blurred level needs fewer samples.
    const stride = level + 1;
    const count = this.locate(samples, stride, m);
    if (count * stride < MIN_SAMPLES) return undefined;
    let [errors, energy, xx, xy, yy, xe, ye] = [0, 2 * NOISE * count * target.colours, 0, 0, 0, 0, 0];
    let ownEnergy = 0;
    for (let c = 0; c < target.colours; c++) {
      const [own, other] = [target.levels[level][c], source.levels[level][c]];
      let [sumA, sumB, sumX, sumY] = [0, 0, 0, 0];
      for (let k = 0; k < 2 * count; k += 2) {
        const i = pixels[k];
        const j = pixels[k + 1];
        const upper = other[j] + fractions[k] * (other[j + 1] - other[j]);
        const lower = other[j + source.width] + fractions[k] * (other[j + source.width + 1] - other[j + source.width]);
        const a = own[i];
        const b = upper + fractions[k + 1] * (lower - upper);
        const gx = (own[i + 1] - own[i - 1]) / 2;
        const gy = (own[i + target.width] - own[i - target.width]) / 2;
        sumA += a;
        sumB += b;
        sumX += gx;
        sumY += gy;
        errors += (a - b) ** 2;
        ownEnergy += a * a;
        energy += a * a + b * b;
        xx += gx * gx;
        xy += gx * gy;
        yy += gy * gy;
        xe += gx * (a - b);
        ye += gy * (a - b);
      }
      errors -= (sumA - sumB) ** 2 / count;
      energy -= (sumA ** 2 + sumB ** 2) / count;
      ownEnergy = Math.max(0, ownEnergy - sumA ** 2 / count);
      xx -= sumX ** 2 / count;
      xy -= (sumX * sumY) / count;
      yy -= sumY ** 2 / count;
      xe -= (sumX * (sumA - sumB)) / count;
      ye -= (sumY * (sumA - sumB)) / count;
    }
    const equations = [xx / energy, xy / energy, yy / energy, xe / energy, ye / energy];
    const share = count / Math.ceil(samples.length / stride);
    const contrast = Math.sqrt(ownEnergy / (count * target.colours));
    return {
      cost: errors / energy,
      share,
      weight: share * Math.min(MAX_WEIGHT, MIN_WEIGHT + (contrast / BOLD) ** 1.5),
      equations,
    };
  }

  private locate(samples: Int32Array, stride: number, m: Matrix3): number {
    const { pixels, fractions } = this;
    const { width, height, known } = this.source;
    let at = 0;
    for (let k = 0; k < samples.length; k += stride) {
      const i = samples[k];
      const y = Math.floor(i / this.target.width);
      const x = i - y * this.target.width;
      const u = m[0] * x + m[1] * y + m[2];
      const v = m[3] * x + m[4] * y + m[5];
      const j = Math.floor(v) * width + Math.floor(u);
      if (!(u >= 0 && v >= 0 && u < width - 1 && v < height - 1 && known[j] && known[j + width + 1])) continue;
      pixels[at] = i;
      pixels[at + 1] = j;
      fractions[at] = u - Math.floor(u);
      fractions[at + 1] = v - Math.floor(v);
      at += 2;
    }
    return at / 2;
  }
}
