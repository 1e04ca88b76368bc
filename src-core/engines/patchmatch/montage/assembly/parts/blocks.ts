// Spreads what is measured on the ring over the blocks of the hole (Shepard interpolation).
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { blockColumns, blockOf, blockRows } from './grid';

/** For each pair of blocks, by their offset, how much the ring in one bears on the other. It has a heavy tail. */
export function weighBlocks(kernel: Ptr<f32>, reach: f32): void {
  for (let y = 0; y < blockRows; y++) {
    for (let x = 0; x < blockColumns; x++, kernel += 4) {
      const falloff: f32 = 1 + <f32>(x * x + y * y) / (reach * reach);
      store<f32>(kernel, 1 / (falloff * falloff));
    }
  }
}

/** Sets a vector for each block to the weighted mean of `sums`, whose last lane is their count. `list` is room for the blocks. */
export function interpolate(
  sums: Ptr<f32>,
  kernel: Ptr<f32>,
  isNeeded: Ptr<u8>,
  list: Ptr<i32>,
  means: Ptr<f32>,
): void {
  let end = list;
  for (let block = 0; block < blockRows * blockColumns; block++) {
    if (load<f32>(sums + 16 * block, 12) === 0) continue;
    store<u16>(end, block % blockColumns);
    store<u16>(end, block / blockColumns, 2);
    end += 4;
  }
  for (let y = 0, block = 0; y < blockRows; y++) {
    for (let x = 0; x < blockColumns; x++, block++) {
      if (!load<u8>(isNeeded + block)) continue;
      let sum = f32x4(0, 0, 0, 1e-12);
      for (let entry = list; entry < end; entry += 4) {
        const u = <i32>load<u16>(entry);
        const v = <i32>load<u16>(entry, 2);
        const weight = v128.load32_splat(kernel + 4 * (abs(v - y) * blockColumns + abs(u - x)));
        sum = f32x4.add(sum, f32x4.mul(weight, v128.load(sums + 16 * (v * blockColumns + u))));
      }
      v128.store(means + 16 * block, f32x4.div(sum, v128.shuffle<f32>(sum, sum, 3, 3, 3, 3)));
    }
  }
}

export function addTo(at: usize, values: v128): void {
  v128.store(at, f32x4.add(v128.load(at), values));
}

/** `scratch` has room for three vectors for each block. This marks, in the last third, the blocks of the first `count` cells. */
export function clearScratch(scratch: Ptr<f32>, count: i32): usize {
  const blocks = blockRows * blockColumns;
  const isNeeded = scratch + 40 * blocks;
  memory.fill(scratch, 0, 48 * blocks);
  for (let slot = 0; slot < count; slot++) store<u8>(isNeeded + blockOf(slot), 1);
  return isNeeded;
}
