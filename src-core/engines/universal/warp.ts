import type { Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { Random } from '../../numeric/random';

/** Moves the first `count` points in place. They may leave the picture, and are then meant to wrap. */
export type ShearWarp = (xs: Int32Array, ys: Int32Array, count: number) => void;

const MIN_WAVELENGTH = 3;
/** How far a row slides, as a fraction of the wavelength, at full raggedness. */
const MAX_SHEAR = 0.6;

/**
 * Bends the straight borders that a scan draws, at every scale from `wavelength` down.
 * It only shifts whole rows and whole columns, so it is a permutation, and the shares of a mix stay exact.
 */
export function raggedWarp(
  { width, height }: Size,
  wavelength: number,
  raggedness: number,
  seed: number,
  checkpoint: () => void,
): ShearWarp {
  const random = new Random(seed, 1);
  const shears: [rows: Int32Array, columns: Int32Array][] = [];
  for (let wave = wavelength; wave >= MIN_WAVELENGTH && raggedness > 0; wave /= 2) {
    const amplitude = MAX_SHEAR * raggedness * wave;
    // Fine waves come first: the coarse ones then bend their rows and columns, which would otherwise show.
    shears.unshift([valueNoise(height, wave, amplitude, random), valueNoise(width, wave, amplitude, random)]);
  }
  return (xs, ys, count) => {
    for (const [rows, columns] of shears) {
      if (count > 0xffff) checkpoint();
      for (let i = 0; i < count; i++) {
        xs[i] += rows[wrap(ys[i], height)];
        ys[i] += columns[wrap(xs[i], width)];
      }
    }
  };
}

/** Smooth noise from -`amplitude` to `amplitude` that repeats after `length`. */
function valueNoise(length: number, wavelength: number, amplitude: number, random: Random): Int32Array {
  const count = Math.ceil(length / wavelength);
  const knots = Array.from({ length: count }, () => amplitude * (2 * random.unit() - 1));
  const phase = random.unit();
  return Int32Array.from({ length }, (_, i) => {
    const place = (i * count) / length + phase;
    const knot = Math.floor(place);
    const blend = (1 - Math.cos(Math.PI * (place - knot))) / 2;
    return Math.round((1 - blend) * knots[knot % count] + blend * knots[(knot + 1) % count]);
  });
}
