import type { SourceMap } from '../image/source-map';
import type { Placer } from './mixture';
import { wrap, type Warp } from './warp';

/** Section 5.1: the phrases follow one another along the result's scan, which turns and folds them as it goes. */
export function alongScan({ input, position }: SourceMap, order: Uint32Array): Placer {
  let time = 0;
  return ({ strand, start, length }, limit) => {
    const count = Math.min(length, limit);
    for (let i = 0; i < count; i++, time++) {
      input[order[time]] = strand.input;
      position[order[time]] = strand.positions[start + i];
    }
    return count;
  };
}

/** The longest move that counts as a step of a scan, and not as a jump. Sierpinski's takes the longest. */
const LONGEST_STEP = 2;

/**
 * Section 5.4: a cursor moves by the steps that each phrase took in its texture, wrapping at the borders.
 *
 * In a collision the earlier pixel stays, so that what a texture has covered is final. A phrase that would start on a
 * taken pixel starts at the first free one of the result's scan instead, so that no pixel is left out.
 */
export function byDirections({ input, position, width, height }: SourceMap, order: Uint32Array): Placer {
  let [x, y, firstFree] = [0, 0, 0];
  return ({ strand, start, length }, limit) => {
    const { positions, width: stride } = strand;
    let count = 0;
    for (let i = start; i < start + length && count < limit; i++) {
      const before = positions[Math.max(0, i - 1)];
      const stepY = Math.floor(positions[i] / stride) - Math.floor(before / stride);
      const stepX = positions[i] - before - stepY * stride;
      const reach = Math.max(Math.abs(stepX), Math.abs(stepY));
      x = wrap(x + stepX, width);
      y = wrap(y + stepY, height);
      if (reach === 0 || reach > LONGEST_STEP || (i === start && input[y * width + x])) {
        while (input[order[firstFree]]) firstFree++;
        x = order[firstFree] % width;
        y = Math.floor(order[firstFree] / width);
      }
      if (input[y * width + x]) continue;
      input[y * width + x] = strand.input;
      position[y * width + x] = positions[i];
      count++;
    }
    return count;
  };
}

/**
 * Each phrase takes its stretch of the result's scan, and fills that shape, unturned, from around its own place in its
 * texture. So directions are kept as in section 5.4, but nothing collides and no crumbs are left between the pieces.
 */
export function asPieces({ input, position, width, height }: SourceMap, order: Uint32Array, warp: Warp): Placer {
  let time = 0;
  let [xs, ys] = [new Int32Array(0), new Int32Array(0)];
  return ({ strand, start, length }, limit) => {
    const count = Math.min(length, limit);
    if (count > xs.length) [xs, ys] = [new Int32Array(2 * count), new Int32Array(2 * count)];
    for (let i = 0; i < count; i++, time++) {
      ys[i] = Math.floor(order[time] / width);
      xs[i] = order[time] - ys[i] * width;
    }
    warp(xs, ys, count);
    const middle = strand.positions[start + (count >> 1)];
    const shiftX = shiftOnto(xs, count, middle % strand.width, strand.width);
    const shiftY = shiftOnto(ys, count, Math.floor(middle / strand.width), strand.height);
    for (let i = 0; i < count; i++) {
      const at = wrap(ys[i], height) * width + wrap(xs[i], width);
      input[at] = strand.input;
      position[at] = wrap(ys[i] + shiftY, strand.height) * strand.width + wrap(xs[i] + shiftX, strand.width);
    }
    return count;
  };
}

/** What centres these coordinates on `centre`, as nearly as it can while they stay below `side`. */
function shiftOnto(coordinates: Int32Array, count: number, centre: number, side: number): number {
  let lowest = coordinates[0];
  let highest = lowest;
  for (let i = 1; i < count; i++) {
    lowest = Math.min(lowest, coordinates[i]);
    highest = Math.max(highest, coordinates[i]);
  }
  return Math.max(0 - lowest, Math.min(side - 1 - highest, centre - ((lowest + highest) >> 1)));
}
