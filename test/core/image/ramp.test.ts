import { expect, test } from 'vitest';
import { paintValues, rampTable } from '#core/image/ramp';

const GREYS = [
  { at: 0, colour: '#000000' },
  { at: 1, colour: '#ffffff' },
];

test('levels take even steps along stops that come in any order', () => {
  const ramp = [
    { at: 0.75, colour: '#0000ff' },
    { at: 0.25, colour: '#c80000' },
  ];
  expect([...rampTable(ramp, 5, 255).table]).toEqual([200, 0, 0, 200, 0, 0, 100, 0, 128, 0, 0, 255, 0, 0, 255]);
});

test('1024 values stay 1024 greys', () => {
  const values = Float32Array.from({ length: 1024 }, (_, i) => i / 1023);
  const { samples, channels, depth } = paintValues(values, { width: 1024, height: 1 }, GREYS);
  expect([channels, depth, new Set(samples).size]).toEqual([1, 16, 1024]);
});

test('values beyond the ends, and NaN, take an end', () => {
  const { samples } = paintValues(Float32Array.of(-3, NaN, 7, Infinity), { width: 4, height: 1 }, GREYS);
  expect([...samples]).toEqual([0, 0, 65535, 65535]);
});
