import type { Size } from './box';

/**
 * The Euclidean distance transform: for each pixel, the exact squared distance to the nearest pixel for which
 * `isTarget` holds, or Infinity. Columns first, then the lower envelope of parabolas along each row
 * (Felzenszwalb and Huttenlocher).
 */
export function squaredDistances({ width, height }: Size, isTarget: (index: number) => boolean): Float32Array {
  const distances = new Float32Array(width * height);
  for (let i = 0; i < distances.length; i++) {
    distances[i] = isTarget(i) ? 0 : i < width ? Infinity : distances[i - width] + 1;
  }
  for (let i = distances.length - width - 1; i >= 0; i--) {
    distances[i] = Math.min(distances[i], distances[i + width] + 1);
  }

  const heights = new Float64Array(width);
  const apexes = new Int32Array(width);
  // Parabola k is the lowest from starts[k] to starts[k + 1].
  const starts = new Float64Array(width);
  for (let row = 0; row < distances.length; row += width) {
    let last = -1;
    for (let x = 0; x < width; x++) {
      heights[x] = distances[row + x] ** 2;
      if (heights[x] === Infinity) continue;
      let start = -Infinity;
      for (; last >= 0; last--) {
        const apex = apexes[last];
        start = (heights[x] + x * x - heights[apex] - apex * apex) / (2 * (x - apex));
        if (start > starts[last]) break;
      }
      apexes[++last] = x;
      starts[last] = last === 0 ? -Infinity : start;
    }
    if (last < 0) continue;
    for (let x = 0, k = 0; x < width; x++) {
      while (k < last && starts[k + 1] < x) k++;
      distances[row + x] = (x - apexes[k]) ** 2 + heights[apexes[k]];
    }
  }
  return distances;
}
