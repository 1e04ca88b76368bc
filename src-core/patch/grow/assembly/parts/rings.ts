// Estimates what a piece's best outline would cost, a hundred times as fast as cutting it. The outline crosses each
// ray from the window's centre on one of a few nested rectangles, and dynamic programming picks which.
import { contrast, seamCost, soft, stride, usable } from './atlas';
import { EMPTY, height, OUTSIDE, placed, width } from './canvas';

const RAYS = 128;
const RINGS = 16;
/** The smallest ring, as a share of the window. */
const INNERMOST: f32 = 0.25;
const SPACING: f32 = (1 - INNERMOST) / f32(RINGS - 1);
/** Per pixel of outline, where the piece has nothing to give or would leave a gap. */
const BARRED: f32 = 30000;

@unmanaged
class Crossing {
  offset: i32;
  /** What lies there, or `EMPTY` or `OUTSIDE`. */
  position: i32;
  /** The old seams that an outline through here covers, on this ray. */
  covered: f32;
  pixel: u32;
}

const CROSSING_BYTES = 16;

let crossings: usize = 0;

function crossing(ray: i32, ring: i32): Crossing {
  return changetype<Crossing>(crossings + CROSSING_BYTES * (ray * RINGS + ring));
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
      here.offset = y * stride + x;
      // Where nothing lies further out, there will be no seam.
      here.position = isOpen ? OUTSIDE : position;
      here.pixel = position > 0 ? load<u32>(soft + 4 * position) : 0;
      here.covered = 0;
    }
  }
  for (let y = 0; y + step < height; y += step) for (let x = 0; x + step < width; x += step) noteSeams(x, y, step);
  for (let ray = 0; ray < RAYS; ray++) {
    for (let ring = 1; ring < RINGS; ring++) crossing(ray, ring).covered += crossing(ray, ring - 1).covered;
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
  if (ring < RINGS) crossing(min(RAYS - 1, i32(turn * f32(RAYS / 8))), ring).covered += f32(cost * step);
}

/** The least of `weight` times an outline's seam, less the old seams that it covers, for the piece at `origin`. */
export function bestRing(origin: i32, weight: f32): f32 {
  // Two rows of totals follow the crossings, each between two walls.
  let before = crossings + CROSSING_BYTES * RAYS * RINGS + 4;
  let after = before + 4 * (RINGS + 2);
  for (let i = -1; i <= 2 * RINGS + 2; i++) store<f32>(before + 4 * i, Infinity);
  memory.fill(before, 0, 4 * RINGS);
  const perimeter: f32 = 2 * (<f32>width + <f32>height);
  const sideways: f32 = (SPACING * perimeter) / 8;
  for (let ray = 0; ray < RAYS; ray++) {
    for (let ring = 0; ring < RINGS; ring++) {
      const here = inline.always(crossing(ray, ring));
      const position = origin + here.offset;
      let cost: f32 = 0;
      if (here.position !== OUTSIDE) {
        const isBarred = here.position === EMPTY || !load<u8>(usable + position);
        const pixel = here.pixel;
        cost = isBarred ? BARRED : weight * inline.always(contrast(pixel, load<u32>(soft + 4 * position)));
      }
      const at = before + 4 * ring;
      const reached = min(load<f32>(at), min(load<f32>(at - 4), load<f32>(at, 4)) + cost * sideways);
      const length: f32 = (perimeter / <f32>RAYS) * (INNERMOST + SPACING * <f32>ring);
      store<f32>(after + 4 * ring, reached + cost * length - here.covered);
    }
    const spare = before;
    before = after;
    after = spare;
  }
  let least: f32 = Infinity;
  for (let ring = 0; ring < RINGS; ring++) least = min(least, load<f32>(before + 4 * ring));
  return least;
}
