// The part of a source map that is not a plain shift: pixels that are scaled, turned or moved by part of a pixel.
import type { Box, Size } from '../numeric/box';
import { wrap } from '../numeric/edges';
import { jacobianAt, MATRIX_LENGTH, type Matrix3 } from '../numeric/matrix3';
import { sharedArray } from '../runtime/shared-memory';
import { whiteOf, type Raster, type Samples } from './raster';

/**
 * Which pixels of `box` are resampled, and through which transform. The map's `input` names their source, and its
 * `position` holds the nearest whole pixel, which is enough for a preview. The box and the transforms' results may pass
 * the edges of a picture that wraps.
 */
export interface WarpField {
  box: Box;
  /** For each pixel of the box, 0 if it is copied as it is, and otherwise the number of its transform. */
  labels: Uint16Array;
  /** A `Matrix3` for each label, from the result to the source. The centre of pixel (0, 0) is at (0.5, 0.5). */
  transforms: Float64Array;
  /** For each label, its patch, from 1 to `MAX_WARPED_PATCHES`. There is no seam between the labels of one patch. */
  patches: Uint8Array;
}

export const MAX_WARPED_PATCHES = 200;

export function createWarpField(box: Box, labelCount: number): WarpField {
  return {
    box,
    labels: sharedArray(Uint16Array, box.width * box.height),
    transforms: sharedArray(Float64Array, MATRIX_LENGTH * labelCount),
    patches: sharedArray(Uint8Array, labelCount),
  };
}

/** Gives a function that stores a transform in a new field. That returns its label, or 0 if there is no room. */
export function labelAdder({ transforms, patches }: WarpField): (transform: Matrix3, patch: number) => number {
  let count = 1;
  return (transform, patch) => {
    if (count === patches.length) return 0;
    transforms.set(transform, MATRIX_LENGTH * count);
    patches[count] = 1 + (patch % MAX_WARPED_PATCHES);
    return count++;
  };
}

/** The map's fields that reach into the window. */
export function fieldsIn(map: Size & { warps?: { fields: WarpField[] } }, window: Box): WarpField[] {
  const overlaps = (a: number, aLength: number, b: number, bLength: number, side: number) =>
    wrap(a - b, side) < bLength || wrap(b - a, side) < aLength;
  return (map.warps?.fields ?? []).filter(
    ({ box }) =>
      overlaps(box.x, box.width, window.x, window.width, map.width) &&
      overlaps(box.y, box.height, window.y, window.height, map.height),
  );
}

/** The label of a pixel of the map, or 0 if it lies outside the field. */
export function labelAt({ box, labels }: WarpField, map: Size, x: number, y: number): number {
  const u = wrap(x - box.x, map.width);
  const v = wrap(y - box.y, map.height);
  return u < box.width && v < box.height ? labels[v * box.width + u] : 0;
}

/**
 * Reads a source through transforms, with a cubic filter. Unlike `BicubicSampler` it is sharp enough to keep grain as
 * it is beside the patch, it wraps at the edges, and it never looks at the whole source: a float result is clamped to
 * the four nearest pixels.
 */
export class WarpSampler {
  private readonly across = new Float64Array(4);
  private readonly down = new Float64Array(4);
  private readonly columns = new Int32Array(4);
  private readonly rows = new Int32Array(4);

  /** `role` is that of a normal map if the source is one, as its values turn with their patch. */
  constructor(
    private readonly source: Raster,
    private readonly role?: string,
  ) {}

  /** Writes the channels that transform `label` gives for the pixel (x, y) into `into`, from `at` on. */
  read(m: Float64Array, label: number, x: number, y: number, into: Samples, at: number): void {
    const { across, down, columns, rows } = this;
    const { samples, width, height, channels, depth } = this.source;
    const k = MATRIX_LENGTH * label;
    x += 0.5;
    y += 0.5;
    const w = m[k + 6] * x + m[k + 7] * y + m[k + 8];
    setTaps((m[k] * x + m[k + 1] * y + m[k + 2]) / w, width, channels, across, columns);
    setTaps((m[k + 3] * x + m[k + 4] * y + m[k + 5]) / w, height, width * channels, down, rows);
    const rounding = into instanceof Float32Array ? 0 : 0.5;
    for (let c = 0; c < channels; c++) {
      let sum = 0;
      for (let tap = 0; tap < 4; tap++) {
        const row = rows[tap] + c;
        sum +=
          down[tap] *
          (across[0] * samples[row + columns[0]] +
            across[1] * samples[row + columns[1]] +
            across[2] * samples[row + columns[2]] +
            across[3] * samples[row + columns[3]]);
      }
      into[at + c] =
        depth === 32 ? this.clampToNearest(sum, c) : Math.max(0, Math.min((1 << depth) - 1, sum + rounding));
    }
    if (this.role && channels > 2) this.turnNormal(m.subarray(k), x, y, into, at, rounding);
  }

  /** A NaN among the taps gives the nearest pixel above and to the left, so that it does not spread. */
  private clampToNearest(value: number, channel: number): number {
    const { rows, columns } = this;
    const { samples } = this.source;
    const a = samples[rows[1] + columns[1] + channel];
    const b = samples[rows[1] + columns[2] + channel];
    const c = samples[rows[2] + columns[1] + channel];
    const d = samples[rows[2] + columns[2] + channel];
    return Number.isFinite(value) ? Math.max(Math.min(a, b, c, d), Math.min(Math.max(a, b, c, d), value)) : a;
  }

  /** A slope's direction goes through the transposed Jacobian. Its steepness stays, as a relief scales with its patch. */
  private turnNormal(matrix: Float64Array, x: number, y: number, into: Samples, at: number, rounding: number) {
    const { across, down } = jacobianAt(matrix, x, y);
    const half = whiteOf(this.source) / 2;
    const downward = this.role === 'normal' ? -1 : 1;
    const u = into[at] - half;
    const v = downward * (into[at + 1] - half);
    const turnedU = across.x * u + across.y * v;
    const turnedV = down.x * u + down.y * v;
    const scale = Math.hypot(u, v) / (Math.hypot(turnedU, turnedV) || 1);
    const fit = (value: number) => Math.max(0, Math.min(2 * half, half + value + rounding));
    into[at] = fit(scale * turnedU);
    into[at + 1] = fit(downward * scale * turnedV);
  }
}

/** Keys's parameter. Catmull-Rom has -0.5, which takes a third off fine grain at half a pixel. */
const SHARPNESS = -0.9;

/** The four weights along one side, and their pixels' offsets in the samples. */
function setTaps(position: number, side: number, stride: number, weights: Float64Array, offsets: Int32Array): void {
  const first = Math.floor(position - 1.5);
  const t = position - 1.5 - first;
  const s = 1 - t;
  weights[0] = SHARPNESS * t * s * s;
  weights[1] = ((SHARPNESS + 2) * t - SHARPNESS - 3) * t * t + 1;
  weights[2] = ((SHARPNESS + 2) * s - SHARPNESS - 3) * s * s + 1;
  weights[3] = SHARPNESS * s * t * t;
  const isInside = first >= 0 && first + 3 < side;
  for (let tap = 0; tap < 4; tap++) offsets[tap] = stride * (isInside ? first + tap : wrap(first + tap, side));
}
