import { boxBlur, withPadding } from '../../numeric/blur';
import { fold, type Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';

/** How clearly a line runs through each cell, in units of the plane's usual grain. */
export interface Lines {
  /** Lines that are lower than both their sides. */
  valleys: Plane;
  ridges: Plane;
  /** That unit, in the plane's values. */
  grain: number;
}

const DIRECTIONS = 12;
/** In units of the scale: between the seven taps along a line, and from a line to its sides. */
const TAP_SPACING = 2.5;
const SIDE_OFFSET = 2.5;
/** The least grain that is assumed, with white at 1, so that a drawing without any has finite responses. */
const MIN_GRAIN = 0.001;

/**
 * A bank of oriented bar filters, for lines about `3 * scale` cells wide. Averaging along a line lifts it out of the
 * speckle, and taking the lesser of its two sides ignores plain edges.
 */
export function findLines(plane: Plane, scale: number, wrap: Wrap, checkpoint: () => void): Lines {
  const { width, height } = plane;
  const margin = Math.ceil(scale * (3 * TAP_SPACING + SIDE_OFFSET)) + 2;
  const radius = Math.ceil(scale * 0.75);
  const smooth = withPadding(plane, radius, wrap, (padded) => boxBlur(padded, radius, checkpoint));
  const stride = width + 2 * margin;
  const padded = new Float32Array(stride * (height + 2 * margin));
  for (let y = -margin, i = 0; y < height + margin; y++) {
    const row = fold(y, height, wrap.y) * width;
    for (let x = -margin; x < width + margin; x++) padded[i++] = smooth.values[row + fold(x, width, wrap.x)];
  }
  const [valleys, ridges] = [new Float32Array(width * height), new Float32Array(width * height)];
  const along = new Float32Array(padded.length);
  const contrasts: number[] = [];
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    checkpoint();
    const angle = (Math.PI * direction) / DIRECTIONS;
    const offset = (turn: number, length: number) =>
      Math.round(scale * length * Math.sin(turn)) * stride + Math.round(scale * length * Math.cos(turn));
    const [a, b, c] = [1, 2, 3].map((tap) => offset(angle, tap * TAP_SPACING));
    const side = offset(angle + Math.PI / 2, SIDE_OFFSET);
    averageAlong(padded, along, a, b, c);
    for (let y = 0, i = 0; y < height; y++) {
      for (let x = 0, at = (y + margin) * stride + margin; x < width; x++, i++, at++) {
        // The two sides lie `rise + tilt` and `rise - tilt` above the middle.
        const rise = (along[at - side] + along[at + side]) / 2 - along[at];
        const tilt = Math.abs(along[at - side] - along[at + side]) / 2;
        if (rise - tilt > valleys[i]) valleys[i] = rise - tilt;
        if (-rise - tilt > ridges[i]) ridges[i] = -rise - tilt;
        if (i % 251 === direction) contrasts.push(Math.abs(rise));
      }
    }
  }
  // The median is that of the faces, since a line lies in few places and one direction.
  const grain = Math.max(MIN_GRAIN, Float32Array.from(contrasts).sort()[contrasts.length >> 1]);
  for (let i = 0; i < valleys.length; i++) {
    valleys[i] /= grain;
    ridges[i] /= grain;
  }
  return { valleys: { width, height, values: valleys }, ridges: { width, height, values: ridges }, grain };
}

function averageAlong(from: Float32Array, to: Float32Array, a: number, b: number, c: number): void {
  for (let i = Math.abs(c), end = from.length - i; i < end; i++) {
    to[i] = (from[i - c] + from[i - b] + from[i - a] + from[i] + from[i + a] + from[i + b] + from[i + c]) / 7;
  }
}
