// Stones as runs of pixels, over which a value is summed or spread much faster than pixel by pixel.
import { tileSize, type MipRect } from '../../image/tiles';
import type { Size } from '../../numeric/box';
import type { LabelPlane } from '../relief';

/** The pixels of a rectangle, row after row, as runs that each lie in one stone. */
export interface StoneRuns {
  count: number;
  stones: Int32Array;
  /** The pixel after each run's last. */
  ends: Int32Array;
}

export function stoneRunsOf(
  stones: LabelPlane,
  size: Size,
  { box, level }: MipRect,
  checkpoint: () => void,
): StoneRuns {
  const { width, height } = tileSize(box, level);
  const cellAt = (start: number, i: number, cells: number, pixels: number) =>
    Math.min(cells - 1, Math.floor(((start + (i + 0.5) * 2 ** level) * cells) / pixels));
  const columns = new Int32Array(width).map((_, x) => cellAt(box.x, x, stones.width, size.width));
  const [found, ends]: number[][] = [[], []];
  for (let y = 0; y < height; y++) {
    checkpoint();
    const labels = stones.labels.subarray(stones.width * cellAt(box.y, y, stones.height, size.height));
    for (let x = 1; x <= width; x++) {
      if (x < width && labels[columns[x]] === labels[columns[x - 1]]) continue;
      found.push(labels[columns[x - 1]]);
      ends.push(y * width + x);
    }
  }
  return { count: stones.count, stones: Int32Array.from(found), ends: Int32Array.from(ends) };
}

/** Each stone's mean priority. */
export function stoneMeans(priorities: Int16Array, { count, stones, ends }: StoneRuns): Float64Array {
  const [sums, areas] = [new Float64Array(count), new Float64Array(count)];
  for (let run = 0, i = 0; run < ends.length; run++) {
    let sum = 0;
    areas[stones[run]] += ends[run] - i;
    for (const end = ends[run]; i < end; i++) sum += priorities[i];
    sums[stones[run]] += sum;
  }
  return sums.map((sum, stone) => sum / areas[stone] || 0);
}

/** The paint, or the lack of it, that most of each stone has. */
export function stoneMajorities(painted: Uint8Array, labels: number, { count, stones, ends }: StoneRuns): Uint8Array {
  const votes = new Int32Array(count * labels);
  for (let run = 0, i = 0; run < ends.length; run++) {
    for (const first = stones[run] * labels; i < ends[run]; i++) votes[first + painted[i]]++;
  }
  return new Uint8Array(count).map((_, stone) => {
    const own = votes.subarray(stone * labels, (stone + 1) * labels);
    return own.indexOf(Math.max(...own));
  });
}

/** Gives each pixel its stone's value. */
export function fillStones<Values extends Int16Array | Uint8Array>(
  pixels: Values,
  values: Values,
  { stones, ends }: StoneRuns,
): Values {
  for (let run = 0, start = 0; run < ends.length; start = ends[run++])
    pixels.fill(values[stones[run]], start, ends[run]);
  return pixels;
}
