import type { Size } from '../../numeric/box';
import type { Edge } from '../../numeric/edges';
import type { Field } from './fields';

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
