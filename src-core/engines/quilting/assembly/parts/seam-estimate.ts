// Estimates what a patch's best seam would cost, so that candidates can be compared without a graph cut for each.
// It is the minimum error boundary of image quilting (Efros and Freeman, 2001), in polar form. Rays run from the
// window's centre to its rim, and cross a set of nested rectangles, the rings. The seam crosses each ray on one ring,
// and moves by at most one ring from ray to ray. Dynamic programming finds the cheapest path, which need not close.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { EMPTY, OUTSIDE } from '../../layout';
import { blurred, pixelAddress, stride, usable } from './atlas';
import { height, width, windowAt } from './canvas';
import { matchingCosts, seamCost } from './seam-cost';

/** The rays go clockwise from the top left corner, a quarter of them to each side. */
const RAYS = 96;
const RINGS = 16;
/** The size of the smallest ring, and the step to the next, as fractions of the window. */
const INNERMOST: f32 = 0.25;
const RING_SPACING: f32 = (1 - INNERMOST) / f32(RINGS - 1);
/** The cost per pixel of seam where the patch is unusable, or would leave an empty pixel. */
const FORBIDDEN: f32 = 1e6;

// A ray has five rows, each with a 32-bit value for its crossing with every ring, so a vector holds four rings.
const VALUE_BYTES: i32 = sizeof<f32>();
const RINGS_PER_VECTOR: i32 = sizeof<v128>() / sizeof<f32>();
const ROW_BYTES = RINGS * VALUE_BYTES;
/** i32: the crossing's position in the atlas, relative to a patch's origin. */
const OFFSETS = 0;
/** u32: the blurred features of what is on the canvas there. */
const PIXELS = OFFSETS + ROW_BYTES;
/** f32: the cost of the old seams in this ray's sector, inside the ring. A patch that reaches the ring hides them. */
const HIDDEN_SEAMS = PIXELS + ROW_BYTES;
/** f32: 0 if the canvas has nothing there or further out, so that there will be no seam. Otherwise 1. */
const HAS_SEAM = HIDDEN_SEAMS + ROW_BYTES;
/** f32: `FORBIDDEN` if the canvas is empty there. Otherwise 0. */
const GAP_COSTS = HAS_SEAM + ROW_BYTES;
const RAY_BYTES = GAP_COSTS + ROW_BYTES;

/** After the rays come two rows of path costs. Each has an infinite one at both ends, to keep paths on the rings. */
const PATH_ROW_BYTES = ROW_BYTES + 2 * VALUE_BYTES;
export const SEAM_ESTIMATE_BYTES: i32 = RAYS * RAY_BYTES + 2 * PATH_ROW_BYTES;

let rays: Ptr<u8> = 0;

/** The address of a crossing's value in its ray's first row. */
function crossing(ray: i32, ring: i32): usize {
  return rays + RAY_BYTES * ray + VALUE_BYTES * ring;
}

function addHiddenSeam(ray: i32, ring: i32, cost: f32): void {
  store<f32>(crossing(ray, ring), load<f32>(crossing(ray, ring), HIDDEN_SEAMS) + cost, HIDDEN_SEAMS);
}

/** Fills in the rays for the window, in `SEAM_ESTIMATE_BYTES` of `scratch`. Old seams are read every `step` pixels. */
export function prepareSeamEstimate(scratch: Ptr<u8>, step: i32): void {
  rays = scratch;
  for (let ray = 0; ray < RAYS; ray++) {
    // The ray ends at (u, v), in coordinates that run from -1 to 1 across the window.
    const side = ray / (RAYS / 4);
    const along = (f32(ray % (RAYS / 4)) + 0.5) / f32(RAYS / 8) - 1;
    const u: f32 = side === 0 ? along : side === 1 ? 1 : side === 2 ? -along : -1;
    const v: f32 = side === 0 ? -1 : side === 1 ? along : side === 2 ? 1 : -along;
    let isClearToRim = true;
    for (let ring = RINGS - 1; ring >= 0; ring--) {
      const size = INNERMOST + RING_SPACING * <f32>ring;
      const x = i32(0.5 * (1 + u * size) * f32(width - 1));
      const y = i32(0.5 * (1 + v * size) * f32(height - 1));
      const position = windowAt(x, y);
      isClearToRim = isClearToRim && position <= EMPTY;
      const here = crossing(ray, ring);
      store<i32>(here, y * stride + x, OFFSETS);
      store<u32>(here, position > EMPTY ? load<u32>(pixelAddress(blurred, position)) : 0, PIXELS);
      store<f32>(here, 0, HIDDEN_SEAMS);
      store<f32>(here, isClearToRim || position === OUTSIDE ? 0 : 1, HAS_SEAM);
      store<f32>(here, position === EMPTY ? FORBIDDEN : 0, GAP_COSTS);
    }
  }
  for (let y = 0; y + step < height; y += step) {
    for (let x = 0; x + step < width; x += step) binOldSeams(x, y, step);
  }
  // A ring hides all that the rings inside it do.
  for (let ray = 0; ray < RAYS; ray++) {
    for (let ring = 1; ring < RINGS; ring++) addHiddenSeam(ray, ring, load<f32>(crossing(ray, ring - 1), HIDDEN_SEAMS));
  }
}

/** Adds the seams to the right of and below (x, y) to the nearest ray, on the smallest ring that encloses them. */
function binOldSeams(x: i32, y: i32, step: i32): void {
  const here = windowAt(x, y);
  const beside = windowAt(x + step, y);
  const below = windowAt(x, y + step);
  if (here <= EMPTY || beside <= EMPTY || below <= EMPTY) return;
  const down = step * stride;
  const cost = seamCost(blurred, here, beside - step, step) + seamCost(blurred, here, below - down, down);
  if (cost === 0) return;
  const u: f32 = (2 * <f32>x + <f32>step) / <f32>width - 1;
  const v: f32 = (2 * <f32>y + <f32>step) / <f32>height - 1;
  const size = max<f32>(max(abs(u), abs(v)), 1e-6);
  // From 0 to 8, clockwise around the rim from the top left corner.
  const angle: f32 = abs(v) >= abs(u) ? (v < 0 ? 1 + u / size : 5 - u / size) : u > 0 ? 3 + v / size : 7 - v / size;
  const ring = max(0, <i32>ceil((size - INNERMOST) / RING_SPACING));
  if (ring < RINGS) addHiddenSeam(min(RAYS - 1, i32(angle * f32(RAYS / 8))), ring, f32(cost * step));
}

/** For the patch at `origin`, the least over all paths of `weight` times the new seam, less the old seams inside. */
export function estimateSeamCost(origin: i32, weight: f32): f32 {
  // For each ring, the cost of the best path that ends on it at the previous ray, and at the current one.
  const paths = rays + RAYS * RAY_BYTES;
  for (let at = 0; at < 2 * PATH_ROW_BYTES; at += VALUE_BYTES) store<f32>(paths + at, Infinity);
  let previous = paths + VALUE_BYTES;
  let current = previous + PATH_ROW_BYTES;
  memory.fill(previous, 0, ROW_BYTES);

  // Lengths of seam in pixels: from one ring to the next, and from one ray to the next, which grows with the ring.
  const perimeter: f32 = 2 * (<f32>width + <f32>height);
  const radialLength = f32x4.splat((RING_SPACING * perimeter) / 8);
  const arcGrowth = f32x4.splat((RING_SPACING * perimeter) / <f32>RAYS);
  const innermostArc = f32x4.splat((INNERMOST * perimeter) / <f32>RAYS);
  for (let ray = 0; ray < RAYS; ray++) {
    let arcs = f32x4.add(innermostArc, f32x4.mul(arcGrowth, f32x4(0, 1, 2, 3)));
    for (let ring = 0; ring < RINGS; ring += RINGS_PER_VECTOR) {
      const here = inline.always(crossing(ray, ring));
      const costs = inline.always(costsPerPixel(here, origin, weight));
      const at = previous + VALUE_BYTES * ring;
      const adjacent = f32x4.pmin(v128.load(at - VALUE_BYTES), v128.load(at, VALUE_BYTES));
      const viaAdjacent = f32x4.add(adjacent, f32x4.mul(costs, radialLength));
      const own = f32x4.sub(f32x4.mul(costs, arcs), v128.load(here, HIDDEN_SEAMS));
      v128.store(current + VALUE_BYTES * ring, f32x4.add(f32x4.pmin(v128.load(at), viaAdjacent), own));
      arcs = f32x4.add(arcs, f32x4.mul(arcGrowth, f32x4.splat(<f32>RINGS_PER_VECTOR)));
    }
    const spare = previous;
    previous = current;
    current = spare;
  }
  let least: f32 = Infinity;
  for (let ring = 0; ring < RINGS; ring++) least = min(least, load<f32>(previous + VALUE_BYTES * ring));
  return least;
}

/** The cost per pixel of a seam through each of the four crossings from `here` outwards. */
function costsPerPixel(here: usize, origin: i32, weight: f32): v128 {
  const a = origin + load<i32>(here, OFFSETS);
  const b = origin + load<i32>(here, OFFSETS + VALUE_BYTES);
  const c = origin + load<i32>(here, OFFSETS + 2 * VALUE_BYTES);
  const d = origin + load<i32>(here, OFFSETS + 3 * VALUE_BYTES);
  const pixels = i32x4(
    load<i32>(pixelAddress(blurred, a)),
    load<i32>(pixelAddress(blurred, b)),
    load<i32>(pixelAddress(blurred, c)),
    load<i32>(pixelAddress(blurred, d)),
  );
  const isUsable = i32x4(load<u8>(usable + a), load<u8>(usable + b), load<u8>(usable + c), load<u8>(usable + d));
  const costs = f32x4.mul(f32x4.splat(weight), inline.always(matchingCosts(pixels, v128.load(here, PIXELS))));
  const allowed = v128.bitselect(f32x4.splat(FORBIDDEN), costs, i32x4.eq(isUsable, i32x4.splat(0)));
  return f32x4.mul(f32x4.pmax(allowed, v128.load(here, GAP_COSTS)), v128.load(here, HAS_SEAM));
}
