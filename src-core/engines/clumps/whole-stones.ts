// A stone changes texture as one if every texture's priority is the same all over it.
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { sharedArray } from '../../runtime/shared-memory';
import { memoKey, type Work } from '../../runtime/work';
import { findStones, type LabelPlane, type Stones } from '../relief';
import type { Layer } from './layers';
import type { Keyed } from './memoize';
import { UNIT } from './priorities';
import { MAX_PRIORITY } from './priorities.kernel';

/** A texture's sample is searched at about this mean side, and a layer that holds many samples at no more than that. */
const SEARCHED_SIDE = { sample: 600, layer: 1500 };
/** Unasked, stones are kept whole only where two textures have a layout, and one has stones this clearly. */
const CLEAR_STONES = 0.5;

/** With fewer stones than this in the result, a texture is bedrock, which may be cut unless the user forbids it. */
const FEWEST_STONES = 20;
/** A stone that loses no more than this part of its area has lost only the rim of its joint. */
export const NICK = 0.04;
/** What a stone's lead must make up for, if it cuts its own area of another paving. */
const CUTTING_COST = 0.8 * UNIT;
/** Scores that are this close count as equal, which bounds the passes over the stones. */
const STEP = UNIT / 32;

/** The stones of one texture. */
export interface Paving extends Keyed<Stones> {
  texture: number;
}

/**
 * The textures whose stones stay whole, those with the largest stones first. Borders run between the stones of that
 * one, and the others leave out what these would cut (gaps.ts). `wanted` is the user's choice, if any.
 */
export async function pavingsToKeep(layers: Keyed<Layer>[], wanted: boolean | undefined, wrap: Wrap, work: Work) {
  const laidOut = layers.filter(({ value }) => value.relief.hasLayout);
  if (wanted === false || (!wanted && laidOut.length < 2)) return [];
  const found: Paving[] = [];
  for (const layer of laidOut.length > 0 ? laidOut : layers) {
    const { picture, sampleSide } = layer.value;
    const side = Math.sqrt(picture.width * picture.height);
    const factor = Math.ceil(Math.max(Math.min(side, sampleSide) / SEARCHED_SIDE.sample, side / SEARCHED_SIDE.layer));
    const key = memoKey([layer], 'mix stones');
    const { value } = await work.memoize(key, () => ({ value: findStones(picture, wrap, work.checkpoint, factor) }));
    if (value) found.push({ key, value, texture: layers.indexOf(layer) });
  }
  const clear = found.filter(({ value }) => value.confidence >= CLEAR_STONES);
  if (clear.length === 0 && wanted) return found.sort((a, b) => b.value.confidence - a.value.confidence).slice(0, 1);
  clear.sort((a, b) => a.value.count - b.value.count);
  return clear.filter(({ value }, i) => wanted || value.count >= FEWEST_STONES || i === clear.length - 1);
}

/** Calls `use` for each run of a row that lies in one stone, with its first pixel and the one after its last. */
export function eachRun(
  stones: LabelPlane,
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

/** Each texture's priorities, with the mean of its stone of the leading paving in each pixel. */
export function levelByStone(
  priorities: Int16Array[],
  [lead, ...others]: Paving[],
  size: Size,
  checkpoint: () => void,
) {
  const stones = lead.value;
  const areas = new Float64Array(stones.count);
  eachRun(stones, size, checkpoint, (stone, from, to) => (areas[stone] += to - from));
  const means = priorities.map((values) => {
    const sums = new Float64Array(stones.count);
    eachRun(stones, size, checkpoint, (stone, from, to) => {
      for (let i = from; i < to; i++) sums[stone] += values[i];
    });
    return sums.map((sum, stone) => sum / areas[stone]);
  });
  for (const other of others) {
    const otherArea = (size.width * size.height) / other.value.count;
    const costs = areas.map((area) => (CUTTING_COST * otherArea) / area);
    layCompactly(means[lead.texture], means[other.texture], stonesCut(stones, other.value, checkpoint), costs);
  }
  return means.map((values) => {
    const levelled = sharedArray(Int16Array, size.width * size.height);
    eachRun(stones, size, checkpoint, (stone, from, to) => levelled.fill(Math.round(values[stone]), from, to));
    return levelled;
  });
}

/** For each stone of `lead`, those of `other` that it would cut. */
function stonesCut(lead: LabelPlane, other: LabelPlane, checkpoint: () => void): number[][] {
  const overlaps = Array.from({ length: lead.count }, () => new Map<number, number>());
  const areas = new Uint32Array(other.count);
  eachRun(lead, other, checkpoint, (stone, from, to) => {
    for (const under of other.labels.subarray(from, to)) {
      overlaps[stone].set(under, (overlaps[stone].get(under) ?? 0) + 1);
      areas[under]++;
    }
  });
  return overlaps.map((shared) => [...shared.keys()].filter((under) => shared.get(under)! > NICK * areas[under]));
}

/**
 * Deals the leads of `own` over `rival` out again, in an order that keeps the gaps small at any shares. Stones are laid
 * greedily, by their lead less a cost for each of the rival's stones that they are the first to cut. So a stone that
 * fits into a gap comes early, and one that would stand alone among the rival's comes late.
 */
function layCompactly(own: Float64Array, rival: Float64Array, cuts: number[][], costs: Float64Array): void {
  const leads = own.map((priority, stone) => priority - rival[stone]);
  const scores = leads.map((lead, stone) => lead - costs[stone] * cuts[stone].length);
  const cutters: number[][] = [];
  cuts.forEach((stones, cutter) => stones.forEach((stone) => (cutters[stone] ??= []).push(cutter)));
  const ranked = leads.toSorted();
  const isLaid = new Uint8Array(own.length);
  let left = own.length;
  while (left > 0) {
    const limit =
      scores.reduce((best, score, stone) => (isLaid[stone] ? best : Math.max(best, score)), -Infinity) - STEP;
    // It grows while it is read, as a stone that is laid raises the scores of those beside it.
    const queue = [...scores.keys()].filter((stone) => !isLaid[stone] && scores[stone] >= limit);
    for (const stone of queue) {
      if (isLaid[stone] || scores[stone] < limit) continue;
      isLaid[stone] = 1;
      own[stone] = Math.max(-MAX_PRIORITY, Math.min(MAX_PRIORITY, rival[stone] + ranked[--left]));
      for (const neighbour of cuts[stone].flatMap((cut) => cutters[cut].splice(0))) {
        scores[neighbour] += costs[neighbour];
        queue.push(neighbour);
      }
    }
  }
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
