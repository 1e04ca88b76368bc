import { expect, test } from 'vitest';
import { clumpNoise } from '#core/engines/clumps/noise';
import { takePadded, upsamplePlane } from '#core/engines/clumps/upsample';
import { wholeOf } from '#core/numeric/box';
import { BSplineUpsampler, momentsOf } from '#core/numeric/plane';
import { hashUnit } from '#core/numeric/random';
import { withArena } from '#core/runtime/arena';

const SIZE = { width: 203, height: 150 };
const PLAN = { clumpSize: 30, stretch: 2, direction: 30, roughness: 0.6, seed: 5 };

const filled = (box, fill) =>
  withArena((arena) => {
    const values = takePadded(arena, Float32Array, box.width * box.height);
    fill(arena, values, { box, level: 0 });
    return values.slice();
  });
const noiseIn = (box, maxProducts?) =>
  filled(box, (arena, values, rect) => clumpNoise(arena, values, SIZE, rect, PLAN, maxProducts));

test.each([true, false])('the upsampler agrees with the plain one (wrapping: %s)', (wraps) => {
  const plane = { width: 13, height: 400, values: new Float32Array(5200).map((_, i) => hashUnit(1, i)) };
  const wrap = { x: wraps, y: wraps };
  const found = filled(wholeOf(SIZE), (arena, values, rect) => upsamplePlane(arena, values, SIZE, rect, plane, wrap));
  const expected = new Float32Array(found.length);
  const plain = new BSplineUpsampler(plane, SIZE, wrap);
  for (let y = 0; y < SIZE.height; y++) plain.addRow(y, 1, expected.subarray(y * SIZE.width));
  expect(found.filter((value, i) => !(Math.abs(value - expected[i]) < 1e-5))).toHaveLength(0);
});

test('a part of the noise has exactly the values of the whole', () => {
  const [whole, part] = [noiseIn(wholeOf(SIZE)), noiseIn({ x: 101, y: 7, width: 102, height: 31 })];
  expect(part).toEqual(part.map((_, i) => whole[(7 + Math.floor(i / 102)) * SIZE.width + 101 + (i % 102)]));
});

test('within a budget, the noise is as strong and the same in the middle', () => {
  const [full, cheap] = [Infinity, 2e5].map((most) => noiseIn(wholeOf(SIZE), most));
  const deviationOf = (values) => momentsOf({ ...SIZE, values }).deviation;
  expect(cheap).not.toEqual(full);
  expect(deviationOf(cheap) / deviationOf(full)).toBeCloseTo(1, 0.5);
  expect(cheap[75 * SIZE.width + 101]).toBeCloseTo(full[75 * SIZE.width + 101], 1);
});
