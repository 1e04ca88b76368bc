import { Fourier, frequencyAt } from '../../../numeric/fft/fourier';

/**
 * The finest scale of Simoncelli's steerable pyramid, on a square that wraps. Algorithm 5 changes no coarser scale, so
 * they stay together as the low band. The squared gains sum to 1, and so collapsing gives back what was split.
 *
 * An odd number of orientations makes every gain real and even. The real and the imaginary part of a plane then never
 * mix, and each can hold a picture of its own.
 */
export class SteerablePyramid {
  private readonly fourier: Fourier;
  /** Of the high residue, then of each orientation. */
  private readonly gains: Float64Array[];
  private readonly lowGainSquared: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly band: Float64Array;

  constructor(side: number, orientations: 1 | 3) {
    this.fourier = new Fourier({ width: side, height: side });
    this.spectrum = new Float64Array(2 * side * side);
    this.band = new Float64Array(2 * side * side);
    this.gains = Array.from({ length: 1 + orientations }, () => new Float64Array(side * side));
    this.lowGainSquared = new Float64Array(side * side);
    // The fourth powers of three evenly turned cosines sum to 9/8.
    const evenOut = orientations === 3 ? Math.sqrt(8 / 9) : 1;
    for (let i = 0; i < side * side; i++) {
      const [u, v] = [frequencyAt(i % side, side), frequencyAt(Math.floor(i / side), side)];
      const [radius, angle] = [Math.hypot(u, v), Math.atan2(v, u)];
      const [high, middle] = [rise(radius, 1 / 2), rise(radius, 1 / 4)];
      this.gains[0][i] = Math.sin(high);
      this.lowGainSquared[i] = Math.cos(middle) ** 2;
      for (let k = 0; k < orientations; k++) {
        const facing = evenOut * Math.cos(angle - (Math.PI * k) / orientations) ** (orientations - 1);
        this.gains[1 + k][i] = Math.cos(high) * Math.sin(middle) * facing;
      }
    }
  }

  /** Hands each fine band of `plane` to `take`, in an array that the next one overwrites. */
  split(plane: Float64Array, take: (band: Float64Array, index: number) => void): void {
    const { spectrum, band } = this;
    spectrum.set(plane);
    this.fourier.forward(spectrum);
    this.gains.forEach((gain, index) => {
      multiply(band, spectrum, gain);
      this.fourier.inverse(band);
      take(band, index);
    });
  }

  /** Changes `plane` into the collapse of its own low band with the fine bands that `give` writes. */
  collapse(plane: Float64Array, give: (band: Float64Array, index: number) => void): void {
    const { band } = this;
    this.fourier.forward(plane);
    multiply(plane, plane, this.lowGainSquared);
    this.gains.forEach((gain, index) => {
      give(band, index);
      this.fourier.forward(band);
      for (let i = 0; i < band.length; i++) plane[i] += gain[i >> 1] * band[i];
    });
    this.fourier.inverse(plane);
  }
}

/** What a band becomes in a mirror: the two slanted orientations change places. */
export function mirrorBand(index: number): number {
  return index < 2 ? index : 5 - index;
}

/** An angle that climbs from 0 to a right angle over the octave below `top`. */
function rise(radius: number, top: number): number {
  return (Math.PI / 2) * Math.min(1, Math.max(0, 1 + Math.log2(radius / top)));
}

function multiply(target: Float64Array, spectrum: Float64Array, gain: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = gain[i >> 1] * spectrum[i];
}
