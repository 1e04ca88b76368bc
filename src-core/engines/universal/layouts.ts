import { wrap } from '../../numeric/edges';
import type { SourceMap } from '../../image/source-map';
import type { Placer } from './mixture';

/** Section 5.1: the phrases follow one another along the result's scan, which turns and folds them as it goes. */
export function alongScan({ input, position }: SourceMap, order: Uint32Array): Placer {
  let time = 0;
  return ({ component, start, length }, limit) => {
    const count = Math.min(length, limit);
    for (let i = 0; i < count; i++, time++) {
      input[order[time]] = component.input;
      position[order[time]] = component.positions[start + i];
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
  let x = 0;
  let y = 0;
  let firstFree = 0;
  return ({ component, start, length }, limit) => {
    const { positions } = component;
    const stride = component.texture.width;
    let count = 0;
    for (let i = start; i < start + length && count < limit; i++) {
      const before = positions[Math.max(0, i - 1)];
      const stepY = Math.floor(positions[i] / stride) - Math.floor(before / stride);
      const stepX = positions[i] - before - stepY * stride;
      const stepLength = Math.max(Math.abs(stepX), Math.abs(stepY));
      x = wrap(x + stepX, width);
      y = wrap(y + stepY, height);
      if (stepLength === 0 || stepLength > LONGEST_STEP || (i === start && input[y * width + x])) {
        while (input[order[firstFree]]) firstFree++;
        x = order[firstFree] % width;
        y = Math.floor(order[firstFree] / width);
      }
      if (input[y * width + x]) continue;
      input[y * width + x] = component.input;
      position[y * width + x] = positions[i];
      count++;
    }
    return count;
  };
}
