// A stone changes texture as one if every texture's priority is the same all over it.
import { wholeOf, type Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { memoKey, type Work } from '../../runtime/work';
import { findStones, type LabelPlane, type Stones } from '../relief';
import type { Layer } from './layers';
import type { Keyed } from './memoize';
import { UNIT } from './priorities';
import { MAX_PRIORITY } from './layout';
import { stoneRunsOf } from './stone-runs';

/** A texture's sample is searched at about this mean side, and a layer that holds many samples at no more than that. */
const SEARCHED_SIDE = { sample: 600, layer: 1500 };
/** Unasked, stones are kept whole only where masonry meets masonry or rock, and only if they are this clear. */
const CLEAR_STONES = 0.5;

/** With fewer stones than this in the result, a texture is bedrock, which may be cut unless the user forbids it. */
const FEWEST_STONES = 20;
/** A stone that loses no more than this part of its area has lost only the rim of its joint. */
export const NICK = 0.04;
/** What a stone's lead must make up for, if it cuts its own area of another paving. */
const CUTTING_COST = 0.9 * UNIT;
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
  const hard = layers.filter(({ value }) => value.relief.isHard);
  if (wanted === false || (!wanted && (laidOut.length === 0 || hard.length < 2))) return [];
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
  const small = clear.filter(({ value }) => wanted || value.count >= FEWEST_STONES);
  return small.length === 0 && laidOut.length > 1 ? clear.slice(-1) : small;
}

/** How the stones of the leading paving lie against those of the others. */
export interface Bond {
  lead: number;
  /** For each stone of the lead: the rival's stones that it would cut, and what each of those costs it. */
  rivals: { texture: number; cuts: number[][]; costs: number[] }[];
}

export async function bondOf(pavings: Paving[], size: Size, work: Work): Promise<Bond> {
  const [lead, ...others] = pavings;
  const make = () => {
    const { stones, ends } = stoneRunsOf(lead.value, size, { box: wholeOf(size), level: 0 }, work.checkpoint);
    const areas = new Array<number>(lead.value.count).fill(0);
    stones.forEach((stone, run) => (areas[stone] += ends[run] - (ends[run - 1] ?? 0)));
    return others.map(({ texture, value }) => ({
      texture,
      cuts: stonesCut(lead.value, value, work.checkpoint),
      costs: areas.map((area) => (CUTTING_COST * ((size.width * size.height) / value.count)) / (area || 1)),
    }));
  };
  const key = memoKey(
    pavings,
    'mix bond',
    pavings.map(({ texture }) => texture),
  );
  return { lead: lead.texture, rivals: others.length > 0 ? await work.memoize(key, make) : [] };
}

/** Each texture's priority on each stone of the leading paving, from its mean there. */
export function levelsOf(means: Float64Array[], { lead, rivals }: Bond): Int16Array[] {
  const own = means[lead].slice();
  for (const { texture, cuts, costs } of rivals) layCompactly(own, means[texture], cuts, costs);
  return means.with(lead, own).map((values) => new Int16Array(values.map(Math.round)));
}

/** For each stone of `lead`, those of `other` that it would cut. */
function stonesCut(lead: LabelPlane, other: LabelPlane, checkpoint: () => void): number[][] {
  const overlaps = Array.from({ length: lead.count }, () => new Map<number, number>());
  const areas = new Uint32Array(other.count);
  const { stones, ends } = stoneRunsOf(lead, other, { box: wholeOf(other), level: 0 }, checkpoint);
  stones.forEach((stone, run) => {
    for (const under of other.labels.subarray(ends[run - 1] ?? 0, ends[run])) {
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
function layCompactly(own: Float64Array, rival: Float64Array, cuts: number[][], costs: number[]): void {
  const leads = own.map((priority, stone) => priority - rival[stone]);
  const scores = leads.map((lead, stone) => lead - costs[stone] * cuts[stone].length);
  const cutters: number[][] = [];
  cuts.forEach((stones, cutter) => stones.forEach((stone) => (cutters[stone] ??= []).push(cutter)));
  const ranked = leads.toSorted();
  const isLaid = new Uint8Array(own.length);
  let left = own.length;
  while (left > 0) {
    let limit = -Infinity;
    for (let stone = 0; stone < own.length; stone++) {
      if (!isLaid[stone] && scores[stone] > limit) limit = scores[stone];
    }
    limit -= STEP;
    // It grows while it is read, as a stone that is laid raises the scores of those beside it.
    const queue: number[] = [];
    for (let stone = 0; stone < own.length; stone++) if (!isLaid[stone] && scores[stone] >= limit) queue.push(stone);
    for (const stone of queue) {
      if (isLaid[stone] || scores[stone] < limit) continue;
      isLaid[stone] = 1;
      own[stone] = Math.max(-MAX_PRIORITY, Math.min(MAX_PRIORITY, rival[stone] + ranked[--left]));
      for (const cut of cuts[stone]) {
        for (const neighbour of cutters[cut]) {
          scores[neighbour] += costs[neighbour];
          queue.push(neighbour);
        }
        cutters[cut].length = 0;
      }
    }
  }
}
