// Fails when Heal or Grow gets worse. Each limit is about 5% above the worst of six sets of three seeds (1 to 18), so
// a change that only draws other random numbers should pass. `npm run quality` prints the figures: lower the limits
// when they improve.
import { createRaster, paste } from '#core/image/raster';
import { describe, expect, test } from 'vitest';
import { noise } from '../support/pictures';
import {
  filledWith,
  GROW_CASES,
  growErrors,
  GROWN_SIZE,
  HEAL_CASES,
  healErrors,
  measureGrow,
  measureHeal,
} from './cases';
import { repetition, textureError, wrapSeam } from './measures';

const HEAL_LIMITS = {
  'gaps between planks': { shape: 4.8, texture: 9.8, rim: 1.56 },
  'ends of planks': { shape: 10.3, texture: 6.6, rim: 6.9 },
  stones: { shape: 10.4, texture: 17, rim: 3.3 },
  moss: { shape: 14.4, texture: 3.6, rim: 10.3 },
  // The price of keeping strays out: pieces that are like the rim are a little calmer than what this stroke hides.
  bricks: { shape: 12.8, texture: 19.5, rim: 2.9 },
  sand: { shape: 7.6, texture: 6.7, rim: 5.1 },
  mean: { shape: 9.9, texture: 9.9, rim: 4.9 },
};

const GROW_LIMITS = {
  stones: { texture: 3.5, seam: 1.17, repetition: 5.2 },
  moss: { texture: 1.1, seam: 1.1, repetition: 5 },
  bricks: { texture: 1.9, seam: 1.15, repetition: 12.7 },
  sand: { texture: 0.76, seam: 1.1, repetition: 4.5 },
  mean: { texture: 1.65, seam: 1.1, repetition: 6.4 },
};

/** The names of the errors that are not within their limits. One that is NaN, or has no limit, is among them. */
const exceeded = (errors, limits) => Object.keys(errors).filter((key) => !(errors[key] <= limits[key]));

/** Sample `i` of the picture, averaged over 3x3 pixels. At the border it takes what lies next in memory. */
function blurredSample({ samples, width }, i) {
  let sum = 0;
  for (let dy = -1; dy <= 1; dy++) {
    for (let dx = -1; dx <= 1; dx++) sum += samples[i + 3 * (dy * width + dx)] ?? samples[i];
  }
  return Math.round(sum / 9);
}

function repeated(sample) {
  const result = createRaster(GROWN_SIZE, sample);
  for (let y = 0; y < result.height; y += sample.height) {
    for (let x = 0; x < result.width; x += sample.width) paste(result, sample, { x, y });
  }
  return result;
}

test.for([
  ['Heal', measureHeal, HEAL_LIMITS],
  ['Grow', measureGrow, GROW_LIMITS],
] as const)('%s stays within its limits', async ([, measure, limits]) => {
  const table = await measure();
  expect(Object.keys(table)).toEqual(Object.keys(limits));
  for (const name in table) {
    expect.soft(exceeded(table[name], limits[name]), `${name}: ${JSON.stringify(table[name])}`).toEqual([]);
  }
});

describe.for(Object.keys(HEAL_CASES))("Heal's measures on %s", (name) => {
  const subject = HEAL_CASES[name]();
  const { samples, width } = subject.truth;
  const failures = (sampleAt) => exceeded(healErrors(filledWith(subject, sampleAt), subject), HEAL_LIMITS[name]);

  test('the truth has no error', () => {
    expect(healErrors(subject.truth, subject)).toEqual({ shape: 0, texture: 0, rim: 0 });
  });

  test('a blurred fill fails on texture', () => {
    expect(failures((i) => blurredSample(subject.truth, i))).toContain('texture');
  });

  test('a paste from the wrong place fails on shape and rim', () => {
    expect(failures((i) => samples[i + 3 * (60 * width - 70)])).toEqual(expect.arrayContaining(['shape', 'rim']));
  });

  test('a fill that is 20 levels too light has errors of 20 in shape and rim', () => {
    const lighter = filledWith(subject, (i) => Math.min(255, samples[i] + 20));
    const { shape, rim } = healErrors(lighter, subject);
    expect(shape).toBeCloseTo(20, 0);
    expect(rim).toBeCloseTo(20, 0);
  });
});

describe.for(Object.keys(GROW_CASES))("Grow's measures on %s", (name) => {
  const sample = GROW_CASES[name]();

  test('a plain repeat fails on seam and repetition', () => {
    const errors = growErrors(repeated(sample), sample);
    expect(errors.repetition).toBeCloseTo(100);
    expect(exceeded(errors, GROW_LIMITS[name])).toEqual(expect.arrayContaining(['seam', 'repetition']));
  });

  test('a blurred sample fails on texture', () => {
    const blurred = { ...sample, samples: sample.samples.map((_, i) => blurredSample(sample, i)) };
    expect(textureError(sample, sample)).toBe(0);
    expect(textureError(blurred, sample)).toBeGreaterThan(GROW_LIMITS[name].texture);
  });
});

test('noise has no seam and no repetition', () => {
  const picture = noise(256, 256);
  expect(wrapSeam(picture)).toBeLessThan(1.1);
  expect(repetition(picture)).toBeLessThan(3);
});
