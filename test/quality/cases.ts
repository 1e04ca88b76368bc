// What is measured: Heal and Grow at their defaults, through their operations, on the bundled samples.
import { withMaps } from '#core/image/picture';
import { copyRaster } from '#core/image/raster';
import { findOperation } from '#core/operations/list';
import { runOperation } from '../support/operations';
import { maskWhere } from '../support/pictures';
import { cropOf } from '../support/samples';
import { mean } from '../support/statistics';
import { repetition, rimError, shapeError, textureError, wrapSeam } from './measures';

export const SEEDS = [1, 2, 3];
export const GROWN_SIZE = { width: 512, height: 512 };

const PHOTO_SIDE = 384;
const SAMPLE_SIDE = 256;
const MAGENTA = [255, 0, 255];

const colourOf = (name, x, y, side) => withMaps(cropOf(name, x, y, side, side), []);

/** A straight brush stroke about the photo's centre, from (-dx, -dy) to (dx, dy). */
function stroke(dx, dy, radius) {
  return maskWhere(PHOTO_SIDE, PHOTO_SIDE, (column, row) => {
    const [x, y] = [column - PHOTO_SIDE / 2, row - PHOTO_SIDE / 2];
    const along = Math.max(-1, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy)));
    return Math.hypot(x - along * dx, y - along * dy) < radius;
  });
}

const healCase = (name, x, y, hole) => ({ truth: colourOf(name, x, y, PHOTO_SIDE), hole });

/** Each gives an intact photo and the hole to cut in it. */
export const HEAL_CASES = {
  'gaps between planks': () => healCase('boardwalk', 470, 380, stroke(15, 70, 24)),
  'ends of planks': () => healCase('boardwalk', 700, 300, stroke(60, 10, 22)),
  stones: () => healCase('stones', 64, 64, stroke(70, 50, 12)),
  moss: () => healCase('moss', 64, 64, stroke(10, 10, 44)),
  bricks: () => healCase('bricks', 64, 64, stroke(50, -50, 22)),
  sand: () => healCase('sand', 64, 64, stroke(-20, 60, 26)),
};

/** Each gives a quarter of a material, which does not tile. */
export const GROW_CASES = Object.fromEntries(
  ['stones', 'moss', 'bricks', 'sand'].map((name) => [name, () => colourOf(name, 100, 120, SAMPLE_SIDE)]),
);

/** A copy of the truth with `sampleAt(index)` for each sample in the hole. */
export function filledWith({ truth, hole }, sampleAt) {
  const filled = copyRaster(truth);
  for (let i = 0; i < filled.samples.length; i++) if (hole.samples[Math.floor(i / 3)]) filled.samples[i] = sampleAt(i);
  return filled;
}

/** The hole is painted over first, so the engine never sees the truth. */
async function heal(subject, seed) {
  const inputs = { photo: filledWith(subject, (i) => MAGENTA[i % 3]), mask: subject.hole };
  return (await runOperation(findOperation('heal.patch'), inputs, {}, { seed })).picture;
}

async function grow(sample, seed) {
  const parameters = { size: GROWN_SIZE, tile: 'both' };
  return (await runOperation(findOperation('grow.patch'), { samples: [sample] }, parameters, { seed })).picture;
}

export function healErrors(healed, { truth, hole }) {
  return {
    shape: shapeError(healed, truth, hole),
    texture: textureError(healed, truth, hole),
    rim: rimError(healed, truth, hole),
  };
}

export function growErrors(grown, sample) {
  return { texture: textureError(grown, sample), seam: wrapSeam(grown), repetition: repetition(grown) };
}

export const measureHeal = (seeds = SEEDS) => measure(HEAL_CASES, heal, healErrors, seeds);
export const measureGrow = (seeds = SEEDS) => measure(GROW_CASES, grow, growErrors, seeds);

/** Each case's errors, as means over the seeds, and a last row with the means over the cases. */
async function measure(cases, run, errorsOf, seeds) {
  const table = {};
  for (const name in cases) {
    const subject = cases[name]();
    const rows = [];
    for (const seed of seeds) rows.push(errorsOf(await run(subject, seed), subject));
    table[name] = meanRow(rows);
  }
  return { ...table, mean: meanRow(Object.values(table)) };
}

function meanRow(rows) {
  return Object.fromEntries(Object.keys(rows[0]).map((key) => [key, mean(rows.map((row) => row[key]))]));
}
