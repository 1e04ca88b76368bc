// What each part of a hole may be expected to hold, judged from the stretch of the rim that is nearest to it.
// Deep in a hole a patch is compared only with the fill itself, so any object would match there once it had got in.
import { widen, type Point, type Size } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import { hashUnit } from '../../../numeric/random';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import { LANES, ZONES } from '../nnf/layout';
import type { Prior } from '../nnf/matching';
import { inStrips, maskPyramid, type Level } from '../nnf/pyramid';
import type { Source } from '../nnf/source';
import { homeOf, scaled, type RegionPyramids } from '../region-pyramids';
import { PROBE_WEIGHTS, PROBE_WORDS } from './layout';
import bindPriors from './priors.generated';
import { findZones, type Zones } from './zones';

/** The planes have the size of one coarse level of the source, and a float for each zone at each pixel. */
export interface Priors extends Size {
  level: number;
  zones: Zones;
  /** For each zone, the distance from its probes that most of them keep within themselves. */
  limits: Float32Array;
  /** How far a source pixel is past that limit, in the units of the patch cost. */
  novelty: Float32Array;
  /** How badly an offset lays the zone's probes on their likes, from 1 for the best (after He and Sun). */
  offsets: Float32Array;
  /** Where the offset 0 lies in that plane. */
  centre: Point;
}

/** In a smaller hole every patch touches the rim. */
const MIN_RADIUS = 5;
/** The priors' level is the first at which the hole's radius and the source's area are at most these. */
const MAX_LEVEL_RADIUS = 12;
const MAX_LEVEL_AREA = 14_000;
/** Probes lie within this fraction of the hole's radius. */
const BAND = 0.2;
/** The fraction of a zone's probes that count as usual. The rest may belong to an object that the hole only touches. */
const USUAL = 0.85;
const MAX_OFFSET_FACTOR = 6;
/** A seed makes each block of offsets dearer by up to this much, so that variations copy from different places. */
const VARIETY = 0.3;
const VARIETY_SHIFT = 3;

/** `radius` is the hole's, in pixels of the finest level. */
export function measurePriors(
  arena: Arena,
  pyramids: RegionPyramids,
  radius: number,
  seed: number,
  checkpoint: () => void,
): Priors | undefined {
  if (radius < MIN_RADIUS) return undefined;
  const { halves } = pyramids.sourcePyramid;
  const level =
    1 +
    halves.findIndex(
      ({ coverage }, k) => coverage.length <= MAX_LEVEL_AREA && radius <= MAX_LEVEL_RADIUS * 2 ** (k + 1),
    );
  if (!pyramids.pyramid.halves[level - 1]) return undefined;
  const source = withPeaks(arena, halves, level, checkpoint);
  const isShared = pyramids.pyramid === pyramids.sourcePyramid;
  const target = isShared ? source : withPeaks(arena, pyramids.pyramid.halves, level, checkpoint);
  const atLevel = (planes: BytePlane[]) =>
    planes[level] ?? maskPyramid(arena, planes.at(-1)!, level - planes.length + 2).at(-1)!;
  const band = Math.max(1.5, (BAND * radius) / 2 ** level);
  const box = widen(scaled(pyramids.box, 2 ** level), Math.ceil(band) + 4, target);
  const zones = findZones(arena, target, atLevel(pyramids.wanted), box, band);
  if (!zones) return undefined;

  const { width, height } = source;
  const usable = atLevel(pyramids.usable).bytes;
  const wasm = bindPriors(arena.memory);
  wasm.setUniforms({
    probes: addressOf(zones.probes),
    probeCount: zones.probes.length / PROBE_WORDS,
    chromaWeight: chromaWeightOf(zones),
  });
  const limits = limitsOf(arena, zones);
  const novelty = arena.take(Float32Array, ZONES * width * height);
  inStrips({ width: 16 * width, height }, checkpoint, (from, to) => {
    const first = from * width;
    wasm.measureNovelty(
      addressOf(source.pixels, LANES * first),
      addressOf(usable, first),
      (to - from) * width,
      addressOf(limits),
      addressOf(novelty, ZONES * first),
    );
  });
  const home = homeOf(pyramids, level);
  const centre = { x: zones.centre.x + home.x, y: zones.centre.y + home.y };
  return {
    level,
    width,
    height,
    zones,
    limits,
    novelty,
    centre,
    offsets: offsetsOf(arena, source, usable, seed, checkpoint),
  };
}

/** A level with the peaks of the fine energy in place of its means, in which a thin line on a plain floor would be lost. */
function withPeaks(arena: Arena, halves: Level[], level: number, checkpoint: () => void): Level {
  const [fine, coarse] = [halves[0], halves[level - 1]];
  const pixels = arena.take(Int16Array, coarse.pixels.length);
  pixels.set(coarse.pixels);
  const { takePeaks } = bindPriors(arena.memory);
  inStrips(fine, checkpoint, (from, to) =>
    takePeaks(
      addressOf(fine.pixels),
      addressOf(fine.coverage),
      fine.width,
      level - 1,
      addressOf(pixels),
      coarse.width,
      from,
      to,
    ),
  );
  return { ...coarse, pixels };
}

/** Where the rim varies in brightness but hardly in colour, as a zebra does, a small change of colour is a stray. */
function chromaWeightOf({ probes }: Zones): number {
  const lanes = new Int16Array(probes.buffer, probes.byteOffset, 2 * probes.length);
  const count = probes.length / PROBE_WORDS;
  const squaredRange = (lane: number) => {
    const values = Int16Array.from({ length: count }, (_, k) => lanes[2 * PROBE_WORDS * k + lane]).sort();
    return (values[Math.floor(0.8 * count)] - values[Math.floor(0.2 * count)]) ** 2;
  };
  return Math.max(2, Math.min(16, (squaredRange(0) + 200) / (squaredRange(2) + squaredRange(3) + 100)));
}

function limitsOf(arena: Arena, { probes }: Zones): Float32Array {
  const count = probes.length / PROBE_WORDS;
  const distances = arena.take(Float32Array, ZONES * count);
  bindPriors(arena.memory).measureProbes(addressOf(distances));
  const limits = arena.take(Float32Array, ZONES);
  const order = Array.from({ length: count }, (_, k) => k);
  for (let zone = 0; zone < ZONES; zone++) {
    order.sort((a, b) => distances[ZONES * a + zone] - distances[ZONES * b + zone]);
    let weight = 0;
    const last = order.find((k) => (weight += probes[PROBE_WORDS * k + PROBE_WEIGHTS + zone]) >= USUAL)!;
    limits[zone] = distances[ZONES * last + zone];
  }
  return limits;
}

function offsetsOf(
  arena: Arena,
  { pixels, width, height }: Level,
  usable: Uint8Array,
  seed: number,
  checkpoint: () => void,
) {
  const wasm = bindPriors(arena.memory);
  const costs = arena.zeros(Float32Array, ZONES * width * height);
  const release = arena.mark();
  const found = arena.zeros(Float32Array, costs.length);
  inStrips({ width: 16 * width, height }, checkpoint, (from, to) =>
    wasm.addOffsetCosts(
      addressOf(pixels),
      addressOf(usable),
      width,
      height,
      addressOf(costs),
      addressOf(found),
      from,
      to,
    ),
  );
  const jitter = arena.take(Float32Array, ((width >> VARIETY_SHIFT) + 1) * ((height >> VARIETY_SHIFT) + 1));
  for (let k = 0; k < jitter.length; k++) jitter[k] = 1 + VARIETY * hashUnit(seed, k);
  wasm.finishOffsetCosts(
    addressOf(costs),
    addressOf(found),
    width,
    height,
    MAX_OFFSET_FACTOR,
    addressOf(jitter),
    VARIETY_SHIFT,
  );
  release();
  return costs;
}

/** The priors as the patches of one level use them, with the novelty averaged over about a patch. */
export function priorAt(arena: Arena, priors: Priors, level: number): Prior {
  const { width, height, zones, offsets, centre } = priors;
  const scale = 2 ** (level - priors.level);
  const radius = Math.floor(2.5 * scale);
  let { novelty } = priors;
  if (radius > 0) {
    const { blurLines } = bindPriors(arena.memory);
    novelty = arena.take(Float32Array, novelty.length);
    const release = arena.mark();
    const rows = arena.take(Float32Array, novelty.length);
    blurLines(addressOf(priors.novelty), addressOf(rows), height, width, width, 1, radius);
    blurLines(addressOf(rows), addressOf(novelty), width, 1, height, width, radius);
    release();
  }
  return { scale, width, height, zoneBox: zones.box, zones: zones.labels, novelty, offsets, centre };
}

/** Whether each zone finds at least `count` whole patches at a level that hold little which is new to it. */
export function hasChoice(arena: Arena, priors: Priors, level: number, source: Source, count: number): boolean {
  const release = arena.mark();
  const { novelty, scale, width, height } = priorAt(arena, priors, level);
  const counts = new Int32Array(ZONES);
  const isEnough = source.validCentres.some((centre) => {
    const x = Math.min(width - 1, Math.floor(((centre & 0xffff) + 0.5) * scale));
    const y = Math.min(height - 1, Math.floor(((centre >> 16) + 0.5) * scale));
    let least = Infinity;
    for (let zone = 0; zone < ZONES; zone++) {
      if (novelty[ZONES * (y * width + x) + zone] < priors.limits[zone]) counts[zone]++;
      least = Math.min(least, counts[zone]);
    }
    return least >= count;
  });
  release();
  return isEnough;
}

/** A plane of a coarse level that is not zero where a source must be left alone. */
export interface Exclusion extends BytePlane {
  level: number;
}

/** What is unlike anything on the rim. */
export function straysOf(arena: Arena, priors: Priors): Exclusion {
  const { width, height, level, limits } = priors;
  const bytes = arena.take(Uint8Array, width * height);
  const release = arena.mark();
  const { novelty } = priorAt(arena, priors, level - 1);
  bindPriors(arena.memory).markStrays(addressOf(novelty), bytes.length, addressOf(limits), 1.5, addressOf(bytes));
  release();
  return { width, height, bytes, level };
}
