// Tries every shift of the ring around a hole. `planes` cover all that a probe can land on, with `stride` bytes to a row
// and `area` to a plane. A probe is its index there under the first shift. Costs have `across` shifts to a row, a
// multiple of 16.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { FEATURE_BYTES, SEARCH_PLANES, TILE_HEIGHT, TILE_WIDTH } from '../../layout';
import { height, source, usable, WHOLE, width } from './grid';

/** One probe's cost is at most this, so that something which only one side holds does not rule a shift out. */
const MAX_COST = 135;
/** A probe that lands on nothing costs as much as this fraction of the shifts do at best. */
const MISSING_QUANTILE: f32 = 0.1;
/** Added to each cost, in sixteenths, so that the factors still count among perfect matches. */
const COST_FLOOR = 32;
/** How much dearer a shift is if none of the hole lands where it may copy from. */
const NO_ROOM: f32 = 0.4;
const RULED_OUT = 32767;

/** Brightness counts for less than the rest, as the light may differ. */
function searched(pixel: usize, plane: i32): i32 {
  if (plane === 0) return (154 * <i32>load<u8>(pixel)) >> 8;
  return plane < 5 ? load<u8>(pixel + plane) : min(255, <i32>load<u8>(pixel, 5) + load<u8>(pixel, 6));
}

/** Writes rows `from` to `to` of zeroed planes, whose corner is at (x, y) of the level. */
export function splitPlanes(planes: Ptr<u8>, stride: i32, area: i32, x: i32, y: i32, from: i32, to: i32): void {
  for (let row = max(from, -y); row < min(to, height - y); row++) {
    for (let column = max(0, -x); column < min(stride, width - x); column++) {
      const i = (y + row) * width + x + column;
      if (<i32>load<u8>(usable + i) < WHOLE) continue;
      const pixel = source + FEATURE_BYTES * i;
      const at = planes + row * stride + column;
      store<u8>(at, searched(pixel, 0));
      store<u8>(at + area, searched(pixel, 1));
      store<u8>(at + 2 * area, searched(pixel, 2));
      store<u8>(at + 3 * area, searched(pixel, 3));
      store<u8>(at + 4 * area, searched(pixel, 4));
      store<u8>(at + 5 * area, searched(pixel, 5));
      store<u8>(at + SEARCH_PLANES * area, 255);
    }
  }
}

function addDistance(sum: v128, at: usize, value: v128): v128 {
  const bytes = v128.load(at);
  return i8x16.add_sat_u(sum, i8x16.sub(i8x16.max_u(bytes, value), i8x16.min_u(bytes, value)));
}

/** Adds to each shift's entry 16 times its distance from the `pixel` that lies at `probe`, or 1 if it lands on nothing. */
export function rateShifts(
  planes: Ptr<u8>,
  stride: i32,
  area: i32,
  probe: i32,
  pixel: Ptr<u8>,
  across: i32,
  down: i32,
  costs: Ptr<i16>,
): void {
  const brightness = i8x16.splat(<i8>searched(pixel, 0));
  const firstChroma = i8x16.splat(<i8>searched(pixel, 1));
  const secondChroma = i8x16.splat(<i8>searched(pixel, 2));
  const gradientAcross = i8x16.splat(<i8>searched(pixel, 3));
  const gradientDown = i8x16.splat(<i8>searched(pixel, 4));
  const texture = i8x16.splat(<i8>searched(pixel, 5));
  const most = i8x16.splat(<i8>MAX_COST);
  const one = i16x8.splat(1);
  for (let y = 0; y < down; y++) {
    for (let at = planes + probe + y * stride, end = at + across; at < end; at += 16, costs += 32) {
      const isThere = v128.load(at + SEARCH_PLANES * area);
      let low = one;
      let high = one;
      if (v128.any_true(isThere)) {
        let sum = addDistance(addDistance(i8x16.splat(0), at, brightness), at + area, firstChroma);
        sum = addDistance(addDistance(sum, at + 2 * area, secondChroma), at + 3 * area, gradientAcross);
        sum = addDistance(addDistance(sum, at + 4 * area, gradientDown), at + 5 * area, texture);
        sum = v128.and(i8x16.min_u(sum, most), isThere);
        // With the missing bit on top of the high byte, a rotation by four makes the entry.
        const missing = v128.andnot(i8x16.splat(16), isThere);
        low = rotated(v128.shuffle<u8>(sum, missing, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
        high = rotated(v128.shuffle<u8>(sum, missing, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31));
      }
      v128.store(costs, i16x8.add(v128.load(costs), low));
      v128.store(costs, i16x8.add(v128.load(costs, 16), high), 16);
    }
  }
}

function rotated(words: v128): v128 {
  return v128.or(i16x8.shl(words, 4), i16x8.shr_u(words, 12));
}

/** Turns the entries of `probes` probes into their mean cost, in sixteenths. `histogram` is room for 256 counts. */
export function finishRating(costs: Ptr<i16>, count: i32, probes: i32, histogram: Ptr<i32>): void {
  memory.fill(histogram, 0, 4 * 256);
  let total = 0;
  for (let i = 0; i < count; i += 1 + (count >> 9)) {
    const entry = <i32>load<i16>(costs + 2 * i);
    const landed = probes - (entry & 15);
    if (2 * landed <= probes) continue;
    const bin = histogram + 4 * ((entry >> 4) / landed);
    store<i32>(bin, load<i32>(bin) + 1);
    total++;
  }
  let missingCost = 0;
  for (let below = load<i32>(histogram); <f32>below < MISSING_QUANTILE * <f32>total;)
    below += load<i32>(histogram + 4 * ++missingCost);
  const perMissing = i16x8.splat(<i16>(16 * missingCost + 7));
  const perProbe = i16x8.splat(<i16>(32767 / probes));
  for (let end = costs + 2 * count; costs < end; costs += 16) {
    const entries = v128.load(costs);
    const sum = i16x8.add_sat_s(entries, i16x8.mul(v128.and(entries, i16x8.splat(15)), perMissing));
    v128.store(costs, i16x8.q15mulr_sat_s(sum, perProbe));
  }
}

/**
 * Rates the shifts for one part of the hole, and writes each tile's least cost. `stretches` has, for each stretch of
 * the ring that bears on that part, the address of its costs and its weight in Q15. `taps` are probes in the part
 * itself, of which the first must land where it may copy from. `mask` is the last of the planes.
 */
export function rateTiles(
  stretches: Ptr<i32>,
  stretchCount: i32,
  mask: Ptr<u8>,
  stride: i32,
  taps: Ptr<i32>,
  tapCount: i32,
  across: i32,
  down: i32,
  costs: Ptr<i16>,
  tiles: Ptr<f32>,
): void {
  const perTap = i16x8.splat(<i16>((32767 * NO_ROOM) / (1 + NO_ROOM) / <f32>tapCount));
  for (let top = 0; top < down; top += TILE_HEIGHT) {
    for (let x = 0; x < across; x += TILE_WIDTH, tiles += 4) {
      let least = i16x8.splat(<i16>RULED_OUT);
      for (let y = top; y < top + TILE_HEIGHT; y++) {
        const at = 2 * (y * across + x);
        const landed = mask + y * stride + x;
        const isThere = v128.load8x8_s(landed + load<i32>(taps));
        let cost = i16x8.splat(<i16>RULED_OUT);
        if (v128.any_true(isThere)) {
          let sum = i16x8.splat(<i16>COST_FLOOR);
          for (let entry = stretches; entry < stretches + 8 * stretchCount; entry += 8)
            sum = i16x8.add(sum, i16x8.q15mulr_sat_s(v128.load(load<usize>(entry) + at), v128.load16_splat(entry, 4)));
          let room = i16x8.splat(0);
          for (let k = 0; k < tapCount; k++) room = i16x8.add(room, v128.load8x8_s(landed + load<i32>(taps + 4 * k)));
          cost = v128.bitselect(i16x8.q15mulr_sat_s(sum, i16x8.add(cost, i16x8.mul(room, perTap))), cost, isThere);
        }
        v128.store(costs + at, cost);
        least = i16x8.min_s(least, cost);
      }
      least = i16x8.min_s(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
      least = i16x8.min_s(least, v128.shuffle<i32>(least, least, 1, 0, 3, 2));
      const value = min(i16x8.extract_lane_s(least, 0), i16x8.extract_lane_s(least, 1));
      store<f32>(tiles, value === RULED_OUT ? <f32>Infinity : <f32>value);
    }
  }
}

/** The index of the best shift in the tile that is cheapest after its `factors`, or -1. That tile is then ruled out. */
export function bestInTile(tiles: Ptr<f32>, factors: Ptr<f32>, across: i32, down: i32, costs: Ptr<i16>): i32 {
  const perRow = across / TILE_WIDTH;
  let tile = -1;
  let least: f32 = Infinity;
  for (let k = 0; k < (perRow * down) / TILE_HEIGHT; k++) {
    const cost = load<f32>(tiles + 4 * k) * load<f32>(factors + 4 * k);
    if (cost >= least) continue;
    least = cost;
    tile = k;
  }
  if (tile < 0) return -1;
  const value = <i32>load<f32>(tiles + 4 * tile);
  store<f32>(tiles + 4 * tile, Infinity);
  const corner = TILE_HEIGHT * (tile / perRow) * across + TILE_WIDTH * (tile % perRow);
  let at = corner;
  for (let k = 1; <i32>load<i16>(costs + 2 * at) !== value; k++)
    at = corner + (k / TILE_WIDTH) * across + (k % TILE_WIDTH);
  return at;
}
