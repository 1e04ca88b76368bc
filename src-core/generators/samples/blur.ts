import type { Size } from '../../numeric/box';
import type { Field } from './fields';

/** Brings an index that is beyond an edge back inside. */
export type Edge = (index: number, length: number) => number;

export function stopAtEdge(index: number, length: number): number {
  return Math.min(length - 1, Math.max(0, index));
}

/** The mean of the square of pixels within `radius`. */
export function boxBlur(field: Field, { width, height }: Size, radius: number, edge: Edge): Field {
  return blurAndTranspose(blurAndTranspose(field, width, height, radius, edge), height, width, radius, edge);
}

function blurAndTranspose(field: Field, width: number, height: number, radius: number, edge: Edge): Field {
  const result = new Float32Array(field.length);
  const weight = 1 / (2 * radius + 1);
  for (let y = 0, row = 0; y < height; y++, row += width) {
    let sum = 0;
    for (let x = -radius; x <= radius; x++) sum += field[row + edge(x, width)];
    for (let x = 0; x < width; x++) {
      result[x * height + y] = sum * weight;
      sum += field[row + edge(x + radius + 1, width)] - field[row + edge(x - radius, width)];
    }
  }
  return result;
}
