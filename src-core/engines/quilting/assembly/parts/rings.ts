// Estimates what a piece's best outline would cost, a hundred times as fast as cutting it. The outline crosses each
// ray from the window's centre on one of a few nested rectangles, and dynamic programming picks which.
import { contrasts, seamCost, soft, stride, usable } from './atlas';
import { EMPTY, height, OUTSIDE, placed, width } from './canvas';

const RAYS = 96;
const RINGS = 16;
/** The smallest ring, as a share of the window. */
const INNERMOST: f32 = 0.25;
const SPACING: f32 = (1 - INNERMOST) / f32(RINGS - 1);
/** Per pixel of outline, where the piece has nothing to give or would leave a gap. */
const BARRED: f32 = 1e6;

/** What is known about a ray is a row of values for each of these, with one value for each ring. */
const OFFSETS = 0;
const PIXELS = 4 * RINGS;
/** The old seams that an outline through there covers, on this ray. */
const COVERED = 8 * RINGS;
/** 0 where nothing lies there or further out, so there will be no seam. Otherwise 1. */
const SEAMED = 12 * RINGS;
/** `BARRED` where an outline would leave a gap. Otherwise 0. */
const GAPS = 16 * RINGS;
const RAY_BYTES = 20 * RINGS;

let crossings: usize = 0;

function crossing(ray: i32, ring: i32): usize {
  return crossings + RAY_BYTES * ray + 4 * ring;
}

function cover(ray: i32, ring: i32, amount: f32): void {
  store<f32>(crossing(ray, ring), load<f32>(crossing(ray, ring), COVERED) + amount, COVERED);
}

/** Notes what lies on the rings, and the seams inside them, seen every `step` pixels. */
export function drawRings(room: usize, step: i32): void {
  crossings = room;
  for (let ray = 0; ray < RAYS; ray++) {
    const side = ray / (RAYS / 4);
    const along = (f32(ray % (RAYS / 4)) + 0.5) / f32(RAYS / 8) - 1;
    const u: f32 = side === 0 ? along : side === 1 ? 1 : side === 2 ? -along : -1;
    const v: f32 = side === 0 ? -1 : side === 1 ? along : side === 2 ? 1 : -along;
    let isOpen = true;
    for (let ring = RINGS - 1; ring >= 0; ring--) {
      const size = INNERMOST + SPACING * <f32>ring;
      const x = i32(0.5 * (1 + u * size) * f32(width - 1));
      const y = i32(0.5 * (1 + v * size) * f32(height - 1));
      const position = placed(x, y);
      isOpen = isOpen && position <= 0;
      const here = crossing(ray, ring);
      store<i32>(here, y * stride + x, OFFSETS);
      store<u32>(here, position > 0 ? load<u32>(soft + 4 * position) : 0, PIXELS);
      store<f32>(here, 0, COVERED);
      store<f32>(here, isOpen || position === OUTSIDE ? 0 : 1, SEAMED);
      store<f32>(here, position === EMPTY ? BARRED : 0, GAPS);
    }
  }
  for (let y = 0; y + step < height; y += step) for (let x = 0; x + step < width; x += step) noteSeams(x, y, step);
  for (let ray = 0; ray < RAYS; ray++) {
    for (let ring = 1; ring < RINGS; ring++) cover(ray, ring, load<f32>(crossing(ray, ring - 1), COVERED));
  }
}

function noteSeams(x: i32, y: i32, step: i32): void {
  const here = placed(x, y);
  const beside = placed(x + step, y);
  const below = placed(x, y + step);
  if (here <= 0 || beside <= 0 || below <= 0) return;
  const cost = seamCost(soft, here, beside - step, step) + seamCost(soft, here, below - step * stride, step * stride);
  if (cost === 0) return;
  const u: f32 = (2 * <f32>x + <f32>step) / <f32>width - 1;
  const v: f32 = (2 * <f32>y + <f32>step) / <f32>height - 1;
  const size = max<f32>(max(abs(u), abs(v)), 1e-6);
  const turn: f32 = abs(v) >= abs(u) ? (v < 0 ? 1 + u / size : 5 - u / size) : u > 0 ? 3 + v / size : 7 - v / size;
  const ring = max(0, <i32>ceil((size - INNERMOST) / SPACING));
  if (ring < RINGS) cover(min(RAYS - 1, i32(turn * f32(RAYS / 8))), ring, f32(cost * step));
}

/** The least of `weight` times an outline's seam, less the old seams that it covers, for the piece at `origin`. */
export function bestRing(origin: i32, weight: f32): f32 {
  // Two rows of totals follow the rays, each between two walls.
  let before = crossing(RAYS, 1);
  let after = before + 4 * (RINGS + 2);
  for (let i = -1; i <= 2 * RINGS + 2; i++) store<f32>(before + 4 * i, Infinity);
  memory.fill(before, 0, 4 * RINGS);
  const perimeter: f32 = 2 * (<f32>width + <f32>height);
  const sideways = f32x4.splat((SPACING * perimeter) / 8);
  const spacing = f32x4.splat((SPACING * perimeter) / <f32>RAYS);
  const innermost = f32x4.splat((INNERMOST * perimeter) / <f32>RAYS);
  for (let ray = 0; ray < RAYS; ray++) {
    let lengths = f32x4.add(innermost, f32x4.mul(spacing, f32x4(0, 1, 2, 3)));
    for (let ring = 0; ring < RINGS; ring += 4) {
      const here = inline.always(crossing(ray, ring));
      const costs = inline.always(costsAt(here, origin, weight));
      const at = before + 4 * ring;
      const moved = f32x4.add(f32x4.pmin(v128.load(at - 4), v128.load(at, 4)), f32x4.mul(costs, sideways));
      const own = f32x4.sub(f32x4.mul(costs, lengths), v128.load(here, COVERED));
      v128.store(after + 4 * ring, f32x4.add(f32x4.pmin(v128.load(at), moved), own));
      lengths = f32x4.add(lengths, f32x4.mul(spacing, f32x4.splat(4)));
    }
    const spare = before;
    before = after;
    after = spare;
  }
  let least: f32 = Infinity;
  for (let ring = 0; ring < RINGS; ring++) least = min(least, load<f32>(before + 4 * ring));
  return least;
}

/** The cost per pixel of an outline through each of four crossings. */
function costsAt(here: usize, origin: i32, weight: f32): v128 {
  const a = origin + load<i32>(here, OFFSETS);
  const b = origin + load<i32>(here, OFFSETS + 4);
  const c = origin + load<i32>(here, OFFSETS + 8);
  const d = origin + load<i32>(here, OFFSETS + 12);
  const pixels = i32x4(
    load<i32>(soft + 4 * a),
    load<i32>(soft + 4 * b),
    load<i32>(soft + 4 * c),
    load<i32>(soft + 4 * d),
  );
  const isUsable = i32x4(load<u8>(usable + a), load<u8>(usable + b), load<u8>(usable + c), load<u8>(usable + d));
  const costs = f32x4.mul(f32x4.splat(weight), inline.always(contrasts(pixels, v128.load(here, PIXELS))));
  const allowed = v128.bitselect(f32x4.splat(BARRED), costs, i32x4.eq(isUsable, i32x4.splat(0)));
  return f32x4.mul(f32x4.pmax(allowed, v128.load(here, GAPS)), v128.load(here, SEAMED));
}
