import type { Size } from '../../numeric/box';
import type { Random } from '../../numeric/random';
import type { Field } from './fields';

export interface NoiseShape {
  /** The width of the largest features, in pixels. */
  scale: number;
  /** How many times wider than tall they are. */
  stretch?: number;
  octaves?: number;
  /** The strength of each octave against the one before. */
  gain?: number;
}

/** The standard deviation of a cubic B-spline surface through uniform values from -1 to 1. */
const SPLINE_DEVIATION = 0.277;

/** Fractal value noise (fBm) that tiles, with a mean of 0 and a standard deviation of about 1. */
export function fractalNoise(size: Size, random: Random, { scale, stretch = 1, octaves = 1, gain = 0.5 }: NoiseShape) {
  const field: Field = new Float32Array(size.width * size.height);
  const strengths = Array.from({ length: octaves }, (_, octave) => gain ** octave);
  const deviation = SPLINE_DEVIATION * Math.hypot(...strengths);
  strengths.forEach((strength, octave) => {
    const cell = scale / 2 ** octave;
    const across = splineTaps(size.width, cell, random.unit());
    addOctave(field, across, splineTaps(size.height, cell / stretch, random.unit()), strength / deviation, random);
  });
  return field;
}

/** For each pixel along an axis, the first of the four lattice cells that it reads, and their weights. */
function splineTaps(length: number, cell: number, offset: number) {
  const cells = Math.max(2, Math.min(length, Math.round(length / cell)));
  const first = new Int32Array(length);
  const weights = new Float32Array(4 * length);
  for (let i = 0; i < length; i++) {
    const position = (i * cells) / length + offset;
    const t = position % 1;
    const s = 1 - t;
    first[i] = Math.floor(position);
    weights.set([s ** 3 / 6, 2 / 3 - t * t + t ** 3 / 2, 2 / 3 - s * s + s ** 3 / 2, t ** 3 / 6], 4 * i);
  }
  return { length, cells, first, weights };
}

type Taps = ReturnType<typeof splineTaps>;

function addOctave(field: Field, across: Taps, down: Taps, strength: number, random: Random): void {
  const { cells, first, weights, length } = across;
  const lattice = new Float32Array(cells * down.cells);
  for (let i = 0; i < lattice.length; i++) lattice[i] = (strength * random.bits()) / 2 ** 31;
  const row = new Float32Array(cells + 4);
  for (let y = 0; y < down.length; y++) {
    row.fill(0);
    for (let tap = 0; tap < 4; tap++) {
      const start = ((down.first[y] + tap) % down.cells) * cells;
      const weight = down.weights[4 * y + tap];
      for (let x = 0; x < cells; x++) row[x] += weight * lattice[start + x];
    }
    for (let x = cells; x < row.length; x++) row[x] = row[x - cells];
    for (let x = 0, w = 0; x < length; x++, w += 4) {
      const at = first[x];
      field[y * length + x] +=
        weights[w] * row[at] +
        weights[w + 1] * row[at + 1] +
        weights[w + 2] * row[at + 2] +
        weights[w + 3] * row[at + 3];
    }
  }
}
