import type { Point } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import type { Target } from './nnf/target';
import { LANES, PROBE_WORDS } from './nnf/layout';
import { inStrips } from './nnf/pyramid';
import type { Source } from './nnf/source';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';

/** The ring is the known pixels within this many of the hole, across or down. */
const RING = 2;
const RING_PROBES = 160;
const INNER_PROBES = 24;
/** All places are rated with one probe in this many, and one place in this many, the best, with all probes. */
const SCREENING = 8;
/** Shifts are more than this many pixels apart. */
const APART = 2;
/** Every place is rated, which in a larger source would take longer than the rest of the fill. */
const MAX_POSITIONS = 2 ** 17;

/**
 * Up to `count` shifts, the best first, that lay the whole ring around the hole on a place like it (after He and
 * Sun's dominant offsets). Unlike a patch, a ring sees both ends of an edge, and the period of a wall.
 */
export function bestShifts(
  arena: Arena,
  target: Target,
  source: Source,
  count: number,
  checkpoint: () => void,
): Point[] {
  if (source.width * source.height > MAX_POSITIONS) return [];
  const { ring, inner } = ringAndHole(target);
  if (ring.length === 0 || inner.length === 0) return [];
  const release = arena.mark();
  const centre = { x: target.width >> 1, y: target.height >> 1 };
  const { pixels, usable, width, height } = source;
  const costs = arena.zeros(Float32Array, width * height);
  const { rateShifts, argmin } = bindHealing(arena.memory);
  /** Rates again the places that cost less than `limit`, and rules out the rest. */
  const rate = (ringCount: number, innerCount: number, limit: number) => {
    const ringProbes = probesOf(arena, target, centre, ring, ringCount);
    const innerProbes = probesOf(arena, target, centre, inner, innerCount);
    // A place is many times the work of a pixel, so the strips are made thinner.
    inStrips({ width: 8 * width, height }, checkpoint, (from, to) =>
      rateShifts(
        addressOf(pixels),
        addressOf(usable),
        width,
        height,
        addressOf(ringProbes),
        ringProbes.length / PROBE_WORDS,
        addressOf(innerProbes),
        innerProbes.length / PROBE_WORDS,
        limit,
        addressOf(costs),
        from,
        to,
      ),
    );
  };
  rate(RING_PROBES / SCREENING, INNER_PROBES / 4, Infinity);
  const sample = Float32Array.from(
    { length: 256 },
    (_, k) => costs[Math.floor(((k * 0.618) % 1) * costs.length)],
  ).sort();
  rate(RING_PROBES, INNER_PROBES, 1.001 * sample[sample.length / SCREENING]);

  const shifts: Point[] = [];
  for (let at; shifts.length < count && (at = argmin(addressOf(costs), costs.length)) >= 0;) {
    const [x, y] = [at % width, Math.floor(at / width)];
    shifts.push({ x: x - centre.x - target.box.x, y: y - centre.y - target.box.y });
    for (let row = Math.max(0, y - APART); row <= y + APART; row++) {
      costs.fill(Infinity, row * width + Math.max(0, x - APART), row * width + Math.min(width, x + APART + 1));
    }
  }
  release();
  return shifts;
}

function ringAndHole({ width, isUnknown, weights }: Target): { ring: number[]; inner: number[] } {
  const ring: number[] = [];
  const inner: number[] = [];
  const isHole = (i: number) => isUnknown[i] === 1 && weights[i] > 0;
  for (let i = 0; i < isUnknown.length; i++) {
    if (isHole(i)) inner.push(i);
    else if (
      !isUnknown[i] &&
      (isHole(i - RING) || isHole(i + RING) || isHole(i - RING * width) || isHole(i + RING * width))
    )
      ring.push(i);
  }
  return { ring, inner };
}

/** At most `most` probes, evenly spaced among the pixels. */
function probesOf(arena: Arena, target: Target, centre: Point, pixels: number[], most: number): Int32Array {
  const count = Math.min(most, pixels.length);
  const probes = arena.take(Int32Array, PROBE_WORDS * count);
  for (let k = 0; k < count; k++) {
    const i = pixels[Math.floor(((k + 0.5) * pixels.length) / count)];
    const [x, y] = [i % target.width, Math.floor(i / target.width)];
    probes.set([x - centre.x, y - centre.y, addressOf(target.pixels, LANES * i)], PROBE_WORDS * k);
  }
  return probes;
}
