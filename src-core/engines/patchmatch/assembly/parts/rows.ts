// Loops over one row of the photo at full size. The caller copies it in and out, as the photo is not in this memory.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';

/**
 * Moves `squares` on to the row `y` of a hole, whose `count` marks begin at `left`. They are the sides of the largest
 * squares of hole that end at each pixel. `totals` holds the hole's area, and twice the largest side, or three times
 * if that square is on the picture's edge.
 */
export function growSquares(
  marks: Ptr<u8>,
  squares: Ptr<i32>,
  totals: Ptr<i32>,
  count: i32,
  left: i32,
  y: i32,
  width: i32,
  height: i32,
): void {
  let area = load<i32>(totals);
  let largest = load<i32>(totals, 4);
  for (let k = 0, side = 0, diagonal = 0; k < count; k++) {
    const above = load<i32>(squares + 4 * k);
    side = load<u8>(marks + k) ? 1 + min(above, min(diagonal, side)) : 0;
    store<i32>(squares + 4 * k, side);
    diagonal = above;
    if (side === 0) continue;
    area++;
    const onEdge = y === height - 1 || side > y || side > left + k || left + k === width - 1;
    largest = max(largest, side * (onEdge ? 3 : 2));
  }
  store<i32>(totals, area);
  store<i32>(totals, largest, 4);
}

/** The bytes from `left` on of a row that is enlarged 2 ** `shift` times. */
export function enlargeRow(from: Ptr<u8>, left: i32, shift: i32, to: Ptr<u8>, count: i32): void {
  for (let k = 0; k < count; k++) store<u8>(to + k, load<u8>(from + ((left + k) >> shift)));
}

/**
 * Turns a row of choices, made at 1 / 2 ** `shift` of the size, into `count` entries of a source map, from (left, y) of
 * the view on. `inputs` comes holding the hole. Choices count from (viewX, viewY) of the source, and so does `usable`, at 1 / 2 ** `usableShift` of the size.
 * A pixel with no usable choice repeats `position`, the last that had one, which is returned.
 */
export function recordRow(
  choices: Ptr<i32>,
  shift: i32,
  left: i32,
  y: i32,
  count: i32,
  usable: Ptr<u8>,
  usableWidth: i32,
  usableShift: i32,
  viewX: i32,
  viewY: i32,
  sourceWidth: i32,
  inputs: Ptr<u8>,
  positions: Ptr<u32>,
  input: i32,
  position: i32,
): i32 {
  const within = (1 << shift) - 1;
  for (let k = 0; k < count; k++) {
    store<i32>(positions + 4 * k, 0);
    if (!load<u8>(inputs + k)) continue;
    const choice = load<i32>(choices + 4 * ((left + k) >> shift));
    const u = ((choice & 0xffff) << shift) + ((left + k) & within);
    const v = ((choice >> 16) << shift) + (y & within);
    if (choice >= 0 && load<u8>(usable + (v >> usableShift) * usableWidth + (u >> usableShift))) {
      position = (viewY + v) * sourceWidth + viewX + u;
    }
    store<u8>(inputs + k, input);
    store<i32>(positions + 4 * k, position);
  }
  return position;
}
