// A stone changes texture as one if every texture's priority is the same all over it.
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { sharedArray } from '../../runtime/shared-memory';
import { memoKey, type Work } from '../../runtime/work';
import { findStones, type Stones } from '../relief';
import type { Layer } from './layers';
import type { Keyed } from './memoize';

/** A texture's sample is searched at about this mean side, and a layer that holds many samples at no more than that. */
const SEARCHED_SIDE = { sample: 600, layer: 1500 };
/** Unasked, stones are kept whole only where two textures have a layout, and one has stones this clearly. */
const CLEAR_STONES = 0.5;

/**
 * The stones that borders are to run between: the largest of those that are clear, since a cut shows most in them.
 * `wanted` is the user's choice, if any.
 */
export async function stonesToKeep(layers: Keyed<Layer>[], wanted: boolean | undefined, wrap: Wrap, work: Work) {
  const laidOut = layers.filter(({ value }) => value.relief.hasLayout);
  if (wanted === false || (!wanted && laidOut.length < 2)) return undefined;
  const found: Keyed<Stones>[] = [];
  for (const layer of laidOut.length > 0 ? laidOut : layers) {
    const { picture, sampleSide } = layer.value;
    const side = Math.sqrt(picture.width * picture.height);
    const factor = Math.ceil(Math.max(Math.min(side, sampleSide) / SEARCHED_SIDE.sample, side / SEARCHED_SIDE.layer));
    const key = memoKey([layer], 'mix stones');
    const { value } = await work.memoize(key, () => ({ value: findStones(picture, wrap, work.checkpoint, factor) }));
    if (value) found.push({ key, value });
  }
  const clear = found.filter(({ value }) => value.confidence >= CLEAR_STONES);
  if (clear.length === 0 && wanted) return found.sort((a, b) => b.value.confidence - a.value.confidence).at(0);
  return clear.sort((a, b) => a.value.count - b.value.count).at(0);
}

/** Calls `use` for each run of a row that lies in one stone, with its first pixel and the one after its last. */
function eachRun(
  stones: Stones,
  size: Size,
  checkpoint: () => void,
  use: (stone: number, from: number, to: number) => void,
) {
  const columns = new Int32Array(size.width).map((_, x) => ((x + 0.5) * stones.width) / size.width);
  for (let y = 0; y < size.height; y++) {
    checkpoint();
    const labels = stones.labels.subarray(stones.width * Math.floor(((y + 0.5) * stones.height) / size.height));
    for (let start = 0, x = 1; x <= size.width; x++) {
      if (x < size.width && labels[columns[x]] === labels[columns[start]]) continue;
      use(labels[columns[start]], y * size.width + start, y * size.width + x);
      start = x;
    }
  }
}

/** Each pixel gets the mean priority of its stone. */
export function levelByStone(priorities: Int16Array, stones: Stones, size: Size, checkpoint: () => void): Int16Array {
  const [sums, areas] = [new Float64Array(stones.count), new Float64Array(stones.count)];
  eachRun(stones, size, checkpoint, (stone, from, to) => {
    for (let i = from; i < to; i++) sums[stone] += priorities[i];
    areas[stone] += to - from;
  });
  const levelled = sharedArray(Int16Array, priorities.length);
  eachRun(stones, size, checkpoint, (stone, from, to) =>
    levelled.fill(Math.round(sums[stone] / areas[stone]), from, to),
  );
  return levelled;
}

/** Each pixel gets the paint, or the lack of it, that most of its stone has. */
export function paintByStone(painted: Uint8Array, labels: number, stones: Stones, size: Size, checkpoint: () => void) {
  const votes = Array.from({ length: stones.count }, () => new Array<number>(labels).fill(0));
  eachRun(stones, size, checkpoint, (stone, from, to) => {
    for (let i = from; i < to; i++) votes[stone][painted[i]]++;
  });
  const winners = votes.map((counts) => counts.indexOf(Math.max(...counts)));
  eachRun(stones, size, checkpoint, (stone, from, to) => painted.fill(winners[stone], from, to));
}
