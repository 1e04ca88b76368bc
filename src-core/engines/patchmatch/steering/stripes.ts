// A line that is drawn along a plain stripe stands for the stripe's two edges. Each is followed up to the hole at both
// ends, and carried through it as a curve. So the stripe bends and tapers as it must, which a tube's copies cannot.
import { colourChannels } from '../../../image/raster';
import type { Point } from '../../../numeric/box';
import type { HealTask } from '../../heal-task';
import { FRAME_FLOATS } from '../structure/layout';
import { directionOf } from '../structure/edges';
import { pathThrough } from '../structure/paths';

/** A place on an edge, with the unit vector that leads out of the stripe there. */
export interface EdgePoint extends Point {
  out: Point;
}

export interface Edge {
  /** Its course through the hole. */
  course: EdgePoint[];
  /** A known stretch of it, and how far the picture is plain on either side of that. */
  sample: EdgePoint[];
  inner: number;
  outer: number;
  ground: Colour;
}

export interface Stripe {
  edges: Edge[];
  contrast: number;
}

type Colour = number[];

/** Lengths are in the probe's units. The line is carried on for `RUN_OUT` at both ends. */
const RUN_OUT = 48;
const MAX_HALF_WIDTH = 50;
/** A straight line along a bent stripe may miss it by this much at the rim. */
const MAX_MISS = 10;
/** As a fraction of white. */
const MIN_CONTRAST = 0.2;
/** An edge must be known for this long at each end, and its slope is taken over at most the second. */
const MIN_TRACE = 6;
const SLOPE_LENGTH = 14;
const MAX_SAMPLE_LENGTH = 24;
const MAX_DEPTH = 14;
/** An even band's edges stray by less than this, and lie within the second of the line. */
const EVEN = 2;
const NARROW = 14;
/** Plain is within this fraction of the contrast. */
const PLAIN = 0.25;

/** Reads the known part of the photo, at positions in units of some pixels. */
export class Probe {
  constructor(
    private readonly task: HealTask,
    readonly unit: number,
    private readonly white: number,
  ) {}

  isHole(point: Point): boolean {
    return this.task.hole.samples[this.indexOf(point)] > 0;
  }

  colourAt(point: Point): Colour | undefined {
    const { photo, hole, hidden } = this.task;
    const at = this.indexOf(point);
    if (at < 0 || hole.samples[at] || hidden?.samples[at]) return undefined;
    return Array.from({ length: colourChannels(photo) }, (_, c) => photo.samples[at * photo.channels + c] / this.white);
  }

  /** Whether all that a filter would read there may be copied. */
  mayCopy({ x, y }: Point): boolean {
    const { hole, allowed } = this.task;
    const reach = 3.5 / this.unit;
    return [-reach, reach].every((dy) =>
      [-reach, reach].every((dx) => {
        const at = this.indexOf({ x: x + dx, y: y + dy });
        return at >= 0 && (allowed ? allowed.samples[at] > 0 : hole.samples[at] === 0);
      }),
    );
  }

  private indexOf(point: Point): number {
    const { width, height } = this.task.photo;
    const [x, y] = [Math.floor(point.x * this.unit), Math.floor(point.y * this.unit)];
    return x >= 0 && y >= 0 && x < width && y < height ? y * width + x : -1;
  }
}

export function colourDistance(a: Colour, b: Colour): number {
  return Math.hypot(...a.map((value, c) => value - b[c])) / Math.sqrt(a.length);
}

/** The point `t` to the side of the path, `s` along it. */
type Frame = (s: number, t: number) => Point;

/** An edge as (s, t), from the hole outwards. */
type Trace = [s: number, t: number][];

interface End {
  core: Colour;
  contrast: number;
  /** On the side of negative t, and of positive t. */
  traces: Trace[];
}

/** The stripe that a line was drawn along, if it shows on both sides of the hole, plain and on one ground. */
export function findStripe(probe: Probe, drawn: Point[]): Stripe | undefined {
  const points = drawn.filter(({ x, y }, k) => k === 0 || x !== drawn[k - 1].x || y !== drawn[k - 1].y);
  if (points.length < 2 || probe.isHole(points[0]) || probe.isHole(points.at(-1)!)) return undefined;
  const runOut = (end: Point, inner: Point) => moved(end, directionOf(inner, end), RUN_OUT);
  const frames = pathThrough([runOut(points[0], points[1]), ...points, runOut(points.at(-1)!, points.at(-2)!)], 2);
  const count = frames.length / FRAME_FLOATS;
  const frame: Frame = (s, t) => {
    const at = FRAME_FLOATS * Math.max(0, Math.min(count - 1, s));
    return { x: frames[at] - t * frames[at + 3], y: frames[at + 1] + t * frames[at + 2] };
  };
  const inHole = Array.from(
    { length: count },
    (_, s) => s >= RUN_OUT && s < count - RUN_OUT && probe.isHole(frame(s, 0)),
  );
  if (!inHole.includes(true)) return undefined;
  const ends = traceEnds(
    probe,
    frame,
    [inHole.indexOf(true), inHole.lastIndexOf(true)],
    [RUN_OUT, count - 1 - RUN_OUT],
  );
  if (!ends) return undefined;
  const [first, last] = ends;
  const contrast = Math.min(first.contrast, last.contrast);
  if ([0, 1].some((side) => first.traces[side][0][0] >= last.traces[side][0][0])) return undefined;

  if (isEven(first, last)) return undefined;

  const offsets = [0, 1].map((side) => bridge(first.traces[side], last.traces[side]));
  const narrowest = 0.8 * Math.min(...[first, last].map(({ traces }) => Math.abs(traces[1][0][1] - traces[0][0][1])));
  const edges = [-1, 1].map((sign, side) => {
    const [[from], [to]] = [first.traces[side][0], last.traces[side][0]];
    const course = Array.from({ length: to - from + 1 }, (_, k): Trace[number] => {
      // Each edge has its own curve, and the two must not cross.
      const lack = Math.max(0, narrowest - (offsets[1](from + k) - offsets[0](from + k)));
      return [from + k, offsets[side](from + k) + (Math.min(k, to - from - k, 10) / 10) * sign * (lack / 2)];
    });
    const samples = [first, last].flatMap(({ traces, core }) => {
      const known = pointsOf(
        frame,
        traces[side].toSorted(([a], [b]) => a - b),
        sign,
      );
      return bestSample(probe, known, core, contrast) ?? [];
    });
    const best = samples.toSorted((a, b) => b.worth - a.worth).at(0);
    return best && { ...best, course: pointsOf(frame, course, sign) };
  });
  const [left, right] = edges;
  return left && right && colourDistance(left.ground, right.ground) < contrast / 2
    ? { edges: [left, right], contrast }
    : undefined;
}

/** A narrow band that keeps its place beside the line is left to a tube, which also keeps any pattern along it. */
function isEven(first: End, last: End): boolean {
  return [0, 1].every((side) => {
    const offsets = [first, last].flatMap(({ traces }) => traces[side].slice(0, 2 * SLOPE_LENGTH).map(([, t]) => t));
    const [least, most] = [Math.min(...offsets), Math.max(...offsets)];
    return most - least < EVEN && Math.max(-least, most) < NARROW;
  });
}

export function moved({ x, y }: Point, direction: Point, by: number): Point {
  return { x: x + by * direction.x, y: y + by * direction.y };
}

/**
 * The path leaves the hole at `rims`, and was drawn as far as `tips`, which say what colour the stripe has. One of
 * them may have missed it, and then the colour wins whose stripe the path follows better.
 */
function traceEnds(probe: Probe, frame: Frame, rims: number[], tips: number[]): End[] | undefined {
  const [a, b] = tips.map((tip) => probe.colourAt(frame(tip, 0)));
  if (!a || !b) return undefined;
  const choices = colourDistance(a, b) < MIN_CONTRAST ? [[a, b]] : [a, b].map((colour) => [colour, colour]);
  const missOf = (ends: End[]) =>
    ends.reduce(
      (sum, { traces: [[[, left]], [[, right]]] }) => sum + Math.abs(left + right) / Math.abs(right - left),
      0,
    );
  return choices
    .map((cores) => cores.flatMap((core, k) => traceEnd(probe, frame, rims[k], tips[k], core) ?? []))
    .filter(({ length }) => length === 2)
    .toSorted((one, other) => missOf(one) - missOf(other))
    .at(0);
}

function traceEnd(probe: Probe, frame: Frame, rim: number, tip: number, core: Colour): End | undefined {
  const outward = Math.sign(tip - rim);
  if (outward === 0) return undefined;
  const start = rim + 3 * outward;
  const unlikeness = (s: number, t: number) => {
    const colour = probe.colourAt(frame(s, t));
    return colour ? colourDistance(colour, core) : NaN;
  };
  let contrast = 0;
  for (const s of [start, start + 6 * outward, tip]) {
    for (let t = -MAX_HALF_WIDTH; t <= MAX_HALF_WIDTH; t++)
      contrast = Math.max(contrast, Math.min(unlikeness(s, t), unlikeness(s, t + 2)) || 0);
  }
  if (contrast < MIN_CONTRAST) return undefined;

  /** Where the stripe ends, on the way from `from` to at most `length` further to the side of `sign`. */
  const crossing = (s: number, from: number, sign: number, length: number) => {
    let before = unlikeness(s, from);
    for (let k = 1; k <= length && before < contrast / 2; k++) {
      const here = unlikeness(s, from + sign * k);
      if (here >= contrast / 2) return from + sign * (k - (here - contrast / 2) / (here - before));
      before = here;
    }
    return undefined;
  };
  const follow = (s: number, t: number | undefined, sign: number, step: number, length: number) => {
    const trace: Trace = [];
    while (t !== undefined && trace.length < length) {
      trace.push([s, t]);
      s += step;
      t = crossing(s, t - 2.5 * sign, sign, 6) ?? crossing(s, t - 1.5 * sign, sign, 4);
    }
    return trace;
  };
  const insideAt = (s: number) =>
    Array.from({ length: 2 * MAX_MISS + 1 }, (_, k) => (k % 2 ? (k + 1) / 2 : -k / 2)).find((t) =>
      [t - 1, t, t + 1].every((near) => unlikeness(s, near) < contrast / 3),
    );
  const traces = [-1, 1].map((sign) => {
    // The tip is the surest place, if its edge can be followed as far as the hole.
    const fromTip = follow(
      tip,
      crossing(tip, 0, sign, MAX_HALF_WIDTH),
      sign,
      -outward,
      Math.abs(tip - rim) + RUN_OUT,
    ).reverse();
    const [lastS, lastT] = fromTip.at(0) ?? [];
    const meetsHole =
      fromTip.length >= SLOPE_LENGTH && [-3, 0, 3].some((t) => probe.isHole(frame(lastS! - 2 * outward, lastT! + t)));
    if (meetsHole) return [...fromTip, ...follow(...fromTip.at(-1)!, sign, outward, 12).slice(1)].slice(0, RUN_OUT);
    // Where the rim is oblique, one edge comes out of the hole later than the line does.
    for (let s = start; Math.abs(s - start) < RUN_OUT; s += outward) {
      const inside = insideAt(s);
      const t = inside === undefined ? undefined : crossing(s, inside, sign, MAX_HALF_WIDTH);
      const trace = [...follow(s, t, sign, -outward, RUN_OUT).reverse(), ...follow(s, t, sign, outward, 36).slice(1)];
      if (trace.length >= MIN_TRACE) return trace;
    }
    return [];
  });
  return traces.every(({ length }) => length >= MIN_TRACE) ? { core, contrast, traces } : undefined;
}

/** The cubic that carries on from both traces, as the offset for each s. */
function bridge(first: Trace, last: Trace): (s: number) => number {
  const [a, b] = [first, last].map((trace) => {
    const near = trace.slice(0, SLOPE_LENGTH);
    const [meanS, meanT] = [0, 1].map((axis) => near.reduce((sum, point) => sum + point[axis], 0) / near.length);
    const moment = (axis: number, mean: number) =>
      near.reduce((sum, point) => sum + (point[0] - meanS) * (point[axis] - mean), 0);
    const slope = moment(1, meanT) / moment(0, meanS);
    return { s: near[0][0], t: meanT + slope * (near[0][0] - meanS), slope };
  });
  const length = b.s - a.s;
  const chord = (b.t - a.t) / length;
  // Over a long gap a slope that is a little off would throw the curve far out, so it is then given up sooner.
  const power = Math.max(2, length / 45);
  return (s) => {
    const x = Math.max(0, Math.min(1, (s - a.s) / length));
    const bow = (a.slope - chord) * x * (1 - x) ** power - (b.slope - chord) * (1 - x) * x ** power;
    return a.t + length * (chord * x + bow);
  };
}

/** A trace whose s rises, in the picture. It is smoothed, so that a copy keeps the roughness that the trace has. */
function pointsOf(frame: Frame, trace: Trace, sign: number): EdgePoint[] {
  const points = trace.map(([s], k) => {
    const reach = Math.min(3, k, trace.length - 1 - k);
    return frame(s, trace.slice(k - reach, k + reach + 1).reduce((sum, [, t]) => sum + t, 0) / (2 * reach + 1));
  });
  return points.flatMap((point, k) => {
    const { x, y } = directionOf(points[Math.max(0, k - 4)], points[Math.min(points.length - 1, k + 4)]);
    const [s] = trace[k];
    const across = directionOf(frame(s, 0), frame(s, 1));
    // On the inside of a corner, a curve beside the path runs backwards for a while.
    return x * across.y - y * across.x > 0.3 ? { ...point, out: { x: -sign * y, y: sign * x } } : [];
  });
}

/** The stretch of a known edge that has the most plain picture on both sides. */
function bestSample(probe: Probe, known: EdgePoint[], core: Colour, contrast: number) {
  const groundAt = (point: EdgePoint) => probe.colourAt(moved(point, point.out, 3));
  const depthOf = (point: EdgePoint, sign: number, like: Colour | undefined) => {
    let depth = 0;
    for (; like && depth <= MAX_DEPTH; depth++) {
      const at = moved(point, point.out, sign * depth);
      const colour = probe.mayCopy(at) && probe.colourAt(at);
      if (!colour || (depth > 2 && colourDistance(colour, like) > PLAIN * contrast)) break;
    }
    // The filter reads a little further.
    return depth - 2;
  };
  const depths = known.map((point) => [depthOf(point, -1, core), depthOf(point, 1, groundAt(point))]);
  let best: (Omit<Edge, 'course'> & { worth: number }) | undefined;
  for (let start = 0; start < known.length; start++) {
    let [inner, outer] = [Infinity, Infinity];
    for (let end = start; end < Math.min(known.length, start + MAX_SAMPLE_LENGTH); end++) {
      [inner, outer] = [Math.min(inner, depths[end][0]), Math.min(outer, depths[end][1])];
      const worth = (end - start) * inner * outer;
      if (end - start >= 4 && inner >= 2 && outer >= 3 && worth > (best?.worth ?? 0))
        best = { sample: known.slice(start, end + 1), inner, outer, ground: groundAt(known[start])!, worth };
    }
  }
  return best;
}
