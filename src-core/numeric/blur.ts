import { fold, type Edge, type Wrap } from './edges';
import { createPlane, type Plane } from './plane';

/**
 * The mean over a square of 2 * radius + 1 pixels a side. Running sums make any radius cheap. `edge` says what lies
 * beyond the edges. Without it, the square is cut off there.
 */
export function boxBlur(plane: Plane, radius: number, checkpoint: () => void, edge?: Edge): Plane {
  if (!edge) return blurCutOff(plane, radius, checkpoint);
  const { width, height } = plane;
  const transposed = blurAndTranspose(plane.values, width, height, radius, edge);
  checkpoint();
  return { width, height, values: blurAndTranspose(transposed, height, width, radius, edge) };
}

/** Two box blurs, which make a tent filter. */
export function tentBlur(plane: Plane, radius: number, checkpoint: () => void): Plane {
  return boxBlur(boxBlur(plane, Math.ceil(radius), checkpoint), Math.ceil(radius), checkpoint);
}

/** Filters a plane with what lies beyond its edges: the other side where it wraps, and otherwise a mirror image. */
export function withPadding(plane: Plane, padding: number, wrap: Wrap, filter: (padded: Plane) => Plane): Plane {
  const [width, height] = [plane.width + 2 * padding, plane.height + 2 * padding];
  const values = new Float32Array(width * height);
  const columns = new Int32Array(width).map((_, x) => fold(x - padding, plane.width, wrap.x));
  for (let y = 0; y < height; y++) {
    const start = fold(y - padding, plane.height, wrap.y) * plane.width;
    for (let x = 0; x < width; x++) values[y * width + x] = plane.values[start + columns[x]];
  }
  const filtered = filter({ width, height, values }).values;
  const inner = createPlane(plane);
  for (let y = 0; y < plane.height; y++) {
    const start = (y + padding) * width + padding;
    inner.values.set(filtered.subarray(start, start + plane.width), y * plane.width);
  }
  return inner;
}

function blurCutOff({ width, height, values }: Plane, radius: number, checkpoint: () => void): Plane {
  const blurred = new Float32Array(values.length);
  const columns = new Float64Array(width);
  const totals = new Float64Array(width + 1);
  for (let y = -radius; y < height; y++) {
    if (y % 32 === 0) checkpoint();
    const entering = (y + radius) * width;
    const leaving = (y - radius - 1) * width;
    if (entering < values.length) for (let x = 0; x < width; x++) columns[x] += values[entering + x];
    if (leaving >= 0) for (let x = 0; x < width; x++) columns[x] -= values[leaving + x];
    if (y < 0) continue;
    const rows = Math.min(height, y + radius + 1) - Math.max(0, y - radius);
    for (let x = 0, total = 0; x < width; x++) totals[x + 1] = total += columns[x];
    const [row, area] = [y * width, rows * (2 * radius + 1)];
    for (let x = 0; x < width; x++) {
      if (x === radius)
        for (; x + radius + 1 < width; x++) blurred[row + x] = (totals[x + radius + 1] - totals[x - radius]) / area;
      const left = Math.max(0, x - radius);
      const right = Math.min(width, x + radius + 1);
      blurred[row + x] = (totals[right] - totals[left]) / (rows * (right - left));
    }
  }
  return { width, height, values: blurred };
}

function blurAndTranspose(
  values: Float32Array,
  width: number,
  height: number,
  radius: number,
  edge: Edge,
): Float32Array {
  const result = new Float32Array(values.length);
  const weight = 1 / (2 * radius + 1);
  for (let y = 0, row = 0; y < height; y++, row += width) {
    let sum = 0;
    for (let x = -radius; x <= radius; x++) sum += values[row + edge(x, width)];
    for (let x = 0; x < width; x++) {
      result[x * height + y] = sum * weight;
      sum += values[row + edge(x + radius + 1, width)] - values[row + edge(x - radius, width)];
    }
  }
  return result;
}
