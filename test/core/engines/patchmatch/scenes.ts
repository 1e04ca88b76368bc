// What the tests of the patch engine's heal share.
import { hash } from '#core/numeric/random';
import { healPatch } from '#core/operations/heal/patch';
import { expect } from 'vitest';
import { runOperation } from '../../../support/operations';
import { countDifferences, maskWhere, paint, pixelAt } from '../../../support/pictures';
import { mean } from '../../../support/statistics';

export const mottle = (x, y) =>
  40 + (hash(1, x >> 3, y >> 3) & 63) + (hash(2, x >> 1, y >> 1) & 63) + (hash(3, x, y) & 15);
export const inDisc = (centreX, centreY, radius) => (x, y) => Math.hypot(x - centreX, y - centreY) < radius;

/** Heals a picture whose hole has been painted over with `cover`. */
export async function heal(truth, inHole, { cover = 255, parameters = {}, inputs = {}, ...context }: any = {}) {
  const { width, height, depth, channels } = truth;
  const colour = Array.isArray(cover) ? cover : Array(channels).fill(cover);
  const photo = paint(width, height, (x, y) => (inHole(x, y) ? colour : pixelAt(truth, x, y)), depth);
  const mask = maskWhere(width, height, inHole);
  const outcome = await runOperation(healPatch, { photo, mask, ...inputs }, parameters, context);
  expect(countDifferences(outcome.picture, photo, (x, y) => !inHole(x, y))).toBe(0);
  return outcome;
}

/** `measure(x, y)` for each pixel of a picture that is in the hole. */
export function over({ width, height }, inHole, measure) {
  const values = [];
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (inHole(x, y)) values.push(measure(x, y));
  return values;
}

export const spreadOf = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

export function shareWrong(picture, truth, inHole) {
  return mean(over(truth, inHole, (x, y) => +(Math.abs(pixelAt(picture, x, y)[0] - pixelAt(truth, x, y)[0]) > 25)));
}

/** A grey picture of `shade(x, y)`, averaged over each pixel as a camera would, with a little grain. */
export function photograph(width, height, shade) {
  const offsets = [1 / 6, 1 / 2, 5 / 6];
  const averaged = (x, y) => mean(offsets.flatMap((dy) => offsets.map((dx) => shade(x + dx, y + dy))));
  return paint(width, height, (x, y) => Math.round(averaged(x, y)) + (hash(1, x, y) & 7));
}

/** The coordinates on a floor that recedes upwards, in tiles. */
export const onFloor = (x, y) => ({ u: (11 * (x - 160)) / (y + 220), v: 5200 / (y + 220) });

export const chequeredFloor = () =>
  photograph(320, 260, (x, y) => {
    const { u, v } = onFloor(x, y);
    return (Math.floor(u) + Math.floor(v)) & 1 ? 200 : 60;
  });
