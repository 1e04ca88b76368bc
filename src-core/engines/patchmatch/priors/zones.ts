import type { Box, Point } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import { squaredDistances } from '../../../numeric/distance';
import { Random } from '../../../numeric/random';
import type { Arena } from '../../../runtime/arena';
import { clusterCentres, evenlyChosen, nearestOf } from '../clusters';
import { LANES, ZONES } from '../nnf/layout';
import type { Level } from '../nnf/pyramid';
import { exitsFrom } from './harmonic-measure';
import { PROBE_FEATURES, PROBE_WEIGHTS, PROBE_WORDS, PROBE_X, PROBE_Y } from './layout';

const MAX_PROBES = 96;
const WALKS = 20;
const SPREAD = 2;

/** The hole in compact parts, and samples of what surrounds it. Coordinates are those of one level. */
export interface Zones {
  box: Box;
  /** The nearest zone, for each pixel of `box`. */
  labels: Uint8Array;
  /** The probes' x and y count from here. */
  centre: Point;
  /** `PROBE_WORDS` to a probe. Each zone's weights sum to 1. */
  probes: Float32Array;
}

/** Probes are the known pixels within `band` of the hole. There are no zones if those are too few. */
export function findZones(arena: Arena, level: Level, wanted: BytePlane, box: Box, band: number): Zones | undefined {
  const { width, height } = box;
  const indexOf = (i: number) => (box.y + Math.floor(i / width)) * level.width + box.x + (i % width);
  const distances = squaredDistances(box, (i) => wanted.bytes[indexOf(i)] > 0);
  const inside: Point[] = [];
  const ring: Point[] = [];
  for (let i = 0; i < distances.length; i++) {
    if (distances[i] > band * band) continue;
    const list = distances[i] === 0 ? inside : level.coverage[indexOf(i)] > 127 ? ring : undefined;
    list?.push({ x: i % width, y: Math.floor(i / width) });
  }
  if (ring.length < 12 || inside.length === 0) return undefined;

  const centres = clusterCentres(inside, ZONES);
  const labels = arena.take(Uint8Array, width * height);
  for (let i = 0; i < labels.length; i++) labels[i] = nearestOf(centres, i % width, Math.floor(i / width));

  const chosen = evenlyChosen(ring, MAX_PROBES);
  const probes = arena.zeros(Float32Array, PROBE_WORDS * chosen.length);
  const lanes = new Int16Array(probes.buffer, probes.byteOffset, 2 * probes.length);
  const centre = { x: box.x + (width >> 1), y: box.y + (height >> 1) };
  chosen.forEach(({ x, y }, k) => {
    const at = LANES * indexOf(y * width + x);
    lanes.set(level.pixels.subarray(at, at + LANES), 2 * (PROBE_WORDS * k + PROBE_FEATURES));
    probes[PROBE_WORDS * k + PROBE_X] = box.x + x - centre.x;
    probes[PROBE_WORDS * k + PROBE_Y] = box.y + y - centre.y;
  });
  const squaredDepths = squaredDistances(box, (i) => level.coverage[indexOf(i)] > 127);
  const random = new Random(0);
  const kernelSize = SPREAD * (band + 1) ** 2;
  centres.forEach((middle, zone) => {
    const own = inside.filter(({ x, y }) => labels[y * width + x] === zone);
    const exits = exitsFrom(own.length > 0 ? own : [middle], WALKS, box, squaredDepths, random);
    // Each exit gives one vote to the probes around it. A little goes to all, in case no walk got out.
    const weights = new Float64Array(chosen.length).fill(1e-4);
    const nearness = new Float64Array(chosen.length);
    for (const exit of exits) {
      let sum = 0;
      for (let k = 0; k < chosen.length; k++) {
        const squared = (chosen[k].x - exit.x) ** 2 + (chosen[k].y - exit.y) ** 2 + kernelSize;
        sum += nearness[k] = 1 / (squared * squared * squared);
      }
      for (let k = 0; k < chosen.length; k++) weights[k] += nearness[k] / sum;
    }
    const total = weights.reduce((sum, weight) => sum + weight);
    weights.forEach((weight, k) => (probes[PROBE_WORDS * k + PROBE_WEIGHTS + zone] = weight / total));
  });
  return { box, labels, centre, probes };
}
