import { CELL_ADDRESS, CELL_BIAS, CELL_SAY, COVER_WORDS, IDLE, RADIUS } from '../../layout';
import * as scene from './scene';
import { cellAt, matchOf } from './scene';

/** Sets each open pixel of the rows to the weighted mean of what the patches over it hold. */
export function vote(from: i32, to: i32): void {
  for (let y = from; y < to; y++) {
    const downList = scene.coverDown + 4 * COVER_WORDS * y;
    for (let x = 0, i = y * scene.canvasWidth; x < scene.canvasWidth; x++, i++) {
      if (!load<u8>(scene.open + i)) continue;
      const acrossList = scene.coverAcross + 4 * COVER_WORDS * x;
      let colour = f32x4.splat(0);
      let texture = f32x4.splat(0);
      let total: f32 = 0;
      for (let v = load<i32>(downList); v > 0; v--) {
        const down = load<i32>(downList + 4 * v);
        const row = cellAt(scene.cells, 0, down >> 4);
        const lower = 16 * scene.sourceWidth * (down & 15);
        for (let u = load<i32>(acrossList); u > 0; u--) {
          const across = load<i32>(acrossList + 4 * u);
          const cell = cellAt(row, across >> 4, 0);
          if (matchOf(cell) === IDLE) continue;
          const pixel = v128.load(load<usize>(cell, 4 * CELL_ADDRESS) + lower + 16 * (across & 15));
          const say = v128.load32_splat(cell, 4 * CELL_SAY);
          const shifted = f32x4.add(
            f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(pixel)),
            v128.load(cell, 4 * CELL_BIAS),
          );
          colour = f32x4.add(colour, f32x4.mul(say, shifted));
          texture = f32x4.add(texture, f32x4.mul(say, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(pixel))));
          total += f32x4.extract_lane(say, 0);
        }
      }
      if (total === 0) continue;
      const scale = f32x4.splat(1 / total);
      v128.store(
        scene.canvas + 16 * i,
        i16x8.narrow_i32x4_s(rounded(f32x4.mul(colour, scale)), rounded(f32x4.mul(texture, scale))),
      );
    }
  }
}

/** Adding 1.5 * 2 ** 23 leaves the nearest integer in a float's low bits. */
function rounded(values: v128): v128 {
  const magic = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(values, magic), magic);
}

/**
 * Chooses one source pixel for each open pixel of the rows, as (y << 16) + x, or -1. Among the patches
 * over the pixel, it takes the one closest to the vote in the 5x5 pixels around, so cuts run where pieces agree.
 */
export function choose(from: i32, to: i32, canvasHeight: i32, usable: usize, choices: usize, seen: usize): void {
  for (let y = from; y < to; y++) {
    const downList = scene.coverDown + 4 * COVER_WORDS * y;
    for (let x = 0, i = y * scene.canvasWidth; x < scene.canvasWidth; x++, i++) {
      store<i32>(choices + 4 * i, -1);
      if (!load<u8>(scene.open + i)) continue;
      const acrossList = scene.coverAcross + 4 * COVER_WORDS * x;
      let count = 0;
      for (let v = load<i32>(downList); v > 0; v--) {
        const down = load<i32>(downList + 4 * v);
        for (let u = load<i32>(acrossList); u > 0; u--) {
          const across = load<i32>(acrossList + 4 * u);
          const cell = cellAt(scene.cells, across >> 4, down >> 4);
          if (matchOf(cell) === IDLE) continue;
          const choice = matchOf(cell) + (((down & 15) - RADIUS) << 16) + (across & 15) - RADIUS;
          if (!load<u8>(usable + (choice >> 16) * scene.sourceWidth + (choice & 0xffff))) continue;
          let k = 0;
          while (k < count && load<i32>(seen + 12 * k) !== choice) k++;
          if (k === count) {
            store<i32>(seen + 12 * count++, choice);
            store<i32>(seen + 12 * k, cell, 4);
            store<i32>(seen + 12 * k, 0, 8);
          }
          store<i32>(seen + 12 * k, load<i32>(seen + 12 * k, 8) + 1, 8);
        }
      }
      let least: f32 = Infinity;
      for (let k = 0; k < count; k++) {
        const choice = load<i32>(seen + 12 * k);
        const favour: f32 = <f32>1 - scene.conformity + scene.conformity * sqrt<f32>(<f32>load<i32>(seen + 12 * k, 8));
        const cost =
          count > 1 ? (misfit(x, y, canvasHeight, choice, load<i32>(seen + 12 * k, 4)) + 1) / favour : <f32>0;
        if (cost >= least) continue;
        least = cost;
        store<i32>(choices + 4 * i, choice);
      }
    }
  }
}

function misfit(x: i32, y: i32, canvasHeight: i32, choice: i32, cell: usize): f32 {
  const bias = i16x8.narrow_i32x4_s(rounded(v128.load(cell, 4 * CELL_BIAS)), i32x4.splat(0));
  let squares = i32x4.splat(0);
  for (let dy = -2; dy <= 2; dy++) {
    const to = scene.canvas + 16 * scene.canvasWidth * clamp(y + dy, canvasHeight);
    const from = scene.source + 16 * scene.sourceWidth * clamp((choice >> 16) + dy, scene.sourceHeight);
    for (let dx = -2; dx <= 2; dx++) {
      const pixel = v128.load(from + 16 * clamp((choice & 0xffff) + dx, scene.sourceWidth));
      const difference = i16x8.sub(i16x8.add(pixel, bias), v128.load(to + 16 * clamp(x + dx, scene.canvasWidth)));
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(difference, difference));
    }
  }
  const pairs = f32x4.convert_i32x4_s(squares);
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1) + scene.grain * f32x4.extract_lane(pairs, 3);
}

function clamp(value: i32, count: i32): i32 {
  return max(0, min(count - 1, value));
}
