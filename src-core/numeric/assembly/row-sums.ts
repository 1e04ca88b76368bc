// Adds rows of whole samples to running sums, four at a time.
import { Ptr } from '../../runtime/assembly/parts/pointer';

export function addBytes(sums: Ptr<i32>, row: Ptr<u8>, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const samples = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(row + i)));
    v128.store(sums + 4 * i, i32x4.add(v128.load(sums + 4 * i), samples));
  }
}

export function addWords(sums: Ptr<i32>, row: Ptr<u16>, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    v128.store(sums + 4 * i, i32x4.add(v128.load(sums + 4 * i), v128.load16x4_u(row + 2 * i)));
  }
}
