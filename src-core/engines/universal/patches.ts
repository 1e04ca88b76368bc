import type { Point } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { whiteOf, type Raster } from '../../image/raster';
import type { SourceMap } from '../../image/source-map';
import type { Placer, Component } from './mixture';
import { brightness } from './sequence';
import type { ShearWarp } from './warp';

/** How far a patch may slide, as a fraction of its side. */
const MAX_SLIDE = 0.4;
/** How far outside a patch its surroundings are probed, and at how many pixels at most. */
const PROBE_DISTANCE = 3;
const MOST_PROBES = 96;
/** Slides are tried on a grid of at most this many steps each way, and then ever more finely around the best. */
const GRID_STEPS = 10;

/** Pixels of the result, in coordinates that have not been wrapped. */
interface Shape {
  xs: Int32Array;
  ys: Int32Array;
  count: number;
}

/** A pixel next to the shape that is already placed, and its brightness. */
interface Probe extends Point {
  value: number;
}

interface ShiftRange {
  least: number;
  most: number;
}

/**
 * Each phrase takes the next run of the result's scan as its shape, and fills it with an unturned patch from around the
 * phrase's own place in its texture. That keeps directions, as section 5.4 does, but without collisions and the small
 * gaps that they leave.
 */
export function asPatches(map: SourceMap, order: Uint32Array, warp: ShearWarp, align: boolean): Placer {
  const { input, position, width, height } = map;
  let time = 0;
  let [xs, ys] = [new Int32Array(0), new Int32Array(0)];
  return ({ component, start, length }, limit) => {
    const { texture } = component;
    const count = Math.min(length, limit);
    if (count > xs.length) [xs, ys] = [new Int32Array(2 * count), new Int32Array(2 * count)];
    for (let i = 0; i < count; i++, time++) {
      ys[i] = Math.floor(order[time] / width);
      xs[i] = order[time] - ys[i] * width;
    }
    warp(xs, ys, count);
    const middle = component.positions[start + (count >> 1)];
    const slide = align ? Math.floor(MAX_SLIDE * Math.sqrt(count)) : 0;
    const across = shiftsOnto(xs, count, middle % texture.width, texture.width, slide);
    const down = shiftsOnto(ys, count, Math.floor(middle / texture.width), texture.height, slide);
    const shift = bestShift(texture, slide > 0 ? probesAround(map, { xs, ys, count }, component) : [], across, down);
    for (let i = 0; i < count; i++) {
      const at = wrap(ys[i], height) * width + wrap(xs[i], width);
      input[at] = component.input;
      position[at] = pixelOf(texture, xs[i] + shift.x, ys[i] + shift.y);
    }
    return count;
  };
}

/** The shifts that centre these coordinates within `slide` of `centre`, as nearly as a texture's `side` allows. */
function shiftsOnto(coordinates: Int32Array, count: number, centre: number, side: number, slide: number): ShiftRange {
  let lowest = coordinates[0];
  let highest = lowest;
  for (let i = 1; i < count; i++) {
    lowest = Math.min(lowest, coordinates[i]);
    highest = Math.max(highest, coordinates[i]);
  }
  const within = (shift: number) => Math.max(0 - lowest, Math.min(side - 1 - highest, shift));
  const centred = within(centre - ((lowest + highest) >> 1));
  return { least: within(centred - slide), most: within(centred + slide) };
}

/** Pixels of the same texture that already lie just outside the shape. */
function probesAround({ input, position, width, height }: SourceMap, shape: Shape, component: Component): Probe[] {
  const found: Point[] = [];
  const stride = 1 + Math.floor(Math.sqrt(shape.count) / MOST_PROBES);
  for (let i = 0, probeIndex = 0; i < shape.count; i += stride, probeIndex++) {
    // The probes go up, down, left and right, in rotation.
    const distance = probeIndex & 1 ? PROBE_DISTANCE : -PROBE_DISTANCE;
    const x = shape.xs[i] + (probeIndex & 2 ? distance : 0);
    const y = shape.ys[i] + (probeIndex & 2 ? 0 : distance);
    if (input[wrap(y, height) * width + wrap(x, width)] === component.input) found.push({ x, y });
  }
  const probes: Probe[] = [];
  for (let i = 0; i < found.length; i += Math.max(1, found.length / MOST_PROBES)) {
    const { x, y } = found[Math.floor(i)];
    const from = position[wrap(y, height) * width + wrap(x, width)];
    probes.push({ x, y, value: brightness(component.texture, from, whiteOf(component.texture)) });
  }
  return probes;
}

/** The shift at which the texture looks most like the probes. That lines up mortar, planks and cracks. */
function bestShift(texture: Raster, probes: Probe[], across: ShiftRange, down: ShiftRange): Point {
  const best = { x: (across.least + across.most) >> 1, y: (down.least + down.most) >> 1 };
  if (probes.length === 0) return best;
  let lowest = probeCost(texture, probes, best.x, best.y, Infinity);
  let radius = Math.max(across.most - best.x, down.most - best.y);
  for (let step = Math.ceil(radius / GRID_STEPS); radius > 0; radius = step >> 1, step = Math.ceil(radius / 2)) {
    const [right, bottom] = [Math.min(across.most, best.x + radius), Math.min(down.most, best.y + radius)];
    const [left, top] = [Math.max(across.least, best.x - radius), Math.max(down.least, best.y - radius)];
    for (let y = top; y <= bottom; y += step) {
      for (let x = left; x <= right; x += step) {
        const cost = probeCost(texture, probes, x, y, lowest);
        if (cost >= lowest) continue;
        lowest = cost;
        [best.x, best.y] = [x, y];
      }
    }
  }
  return best;
}

function probeCost(texture: Raster, probes: Probe[], shiftX: number, shiftY: number, limit: number): number {
  const white = whiteOf(texture);
  let cost = 0;
  for (let i = 0; i < probes.length && cost < limit; i++) {
    const { x, y, value } = probes[i];
    cost += (brightness(texture, pixelOf(texture, x + shiftX, y + shiftY), white) - value) ** 2;
  }
  return cost;
}

/** A patch that is larger than its texture repeats it. */
function pixelOf({ width, height }: Raster, x: number, y: number): number {
  return wrap(y, height) * width + wrap(x, width);
}
