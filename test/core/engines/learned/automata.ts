import { Random } from '#core/numeric/random';
import { createRaster } from '#core/image/raster';
import { reportFit } from '#core/engines/learned/report';
import { growLearned } from '#core/operations/grow/learned';
import { quietWork } from '#core/runtime/work';

/** Craiu and Lee's example rules 1 and 2, with the standard errors of their estimates. */
export const TABLE_II = [
  {
    rows: 1,
    radius: 1,
    chances: [0.03572, 0, 0.1166, 0.03043, 1, 1, 0.04253, 0.9323],
    errors: [0.01514, 0, 0.009886, 0.007368, 0, 0, 0.008475, 0.01935],
  },
  {
    rows: 1,
    radius: 1,
    chances: [0.9974, 0.02908, 0, 0, 0, 0.8191, 1, 1],
    errors: [0.002127, 0.007024, 0, 0, 0, 0.01708, 0, 0],
  },
];

/** A rule of coin flips, with each outcome overturned by a chance of up to `noise`. */
export function madeUpRule(rows, radius, seed, noise = 0.15) {
  const random = new Random(seed, 99);
  const chances = Array.from({ length: 2 ** (rows * (2 * radius + 1)) }, () =>
    Math.abs(random.below(2) - noise * random.unit()),
  );
  return { rows, radius, chances };
}

/** The neighbourhood of a cell on a cylinder, as a binary number. */
export function neighbourhoodAt({ samples, width }, x, y, { rows, radius }) {
  let index = 0;
  for (let row = y - rows; row < y; row++) {
    for (let i = x - radius; i <= x + radius; i++)
      index = 2 * index + (samples[row * width + ((i + width) % width)] >> 7);
  }
  return index;
}

/** The paper's automaton (2.1) from random first rows, written apart from the engine. 1 is drawn white. */
export function simulate(rule, width, height = width, seed = 1) {
  const random = new Random(seed, 7);
  const picture = createRaster({ width, height }, { channels: 1, depth: 8 });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const chance = y < rule.rows ? 0.5 : rule.chances[neighbourhoodAt(picture, x, y, rule)];
      picture.samples[y * width + x] = random.unit() < chance ? 255 : 0;
    }
  }
  return picture;
}

/** As `mottle learn` does. */
export function learnFrom(pictures, settings = {}) {
  const learning = { ...growLearned.parameters.parse(settings), byThePaper: true };
  return reportFit([pictures].flat(), learning, { probabilities: true, cells: true }, quietWork);
}
