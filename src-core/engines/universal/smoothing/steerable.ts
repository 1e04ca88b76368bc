import { Fourier, frequencyAt } from '../../../numeric/fft/fourier';

/**
 * The finest scale of Simoncelli's steerable pyramid, on a periodic square. Algorithm 5 changes no coarser scale, so
 * those stay together as the low band. The squared gains sum to 1 (a tight frame), so `collapse` inverts `split`.
 *
 * A signal is complex, laid out as `Fourier` takes it. An odd number of oriented bands makes every gain real and even.
 * The real and imaginary parts then never mix, and each can hold a picture of its own.
 */
export class SteerablePyramid {
  private readonly fourier: Fourier;
  /** The frequency responses of the high-pass residual, and then of each oriented band. */
  private readonly gains: Float64Array[];
  private readonly lowGainSquared: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly band: Float64Array;

  constructor(side: number, orientedBands: 1 | 3) {
    this.fourier = new Fourier({ width: side, height: side });
    this.spectrum = new Float64Array(2 * side * side);
    this.band = new Float64Array(2 * side * side);
    this.gains = Array.from({ length: 1 + orientedBands }, () => new Float64Array(side * side));
    this.lowGainSquared = new Float64Array(side * side);
    // The fourth powers of three evenly turned cosines sum to 9/8.
    const normalisation = orientedBands === 3 ? Math.sqrt(8 / 9) : 1;
    for (let i = 0; i < side * side; i++) {
      const [u, v] = [frequencyAt(i % side, side), frequencyAt(Math.floor(i / side), side)];
      const radius = Math.hypot(u, v);
      const angle = Math.atan2(v, u);
      const high = transitionAngle(radius, 1 / 2);
      const middle = transitionAngle(radius, 1 / 4);
      this.gains[0][i] = Math.sin(high);
      this.lowGainSquared[i] = Math.cos(middle) ** 2;
      for (let k = 0; k < orientedBands; k++) {
        const angularGain = normalisation * Math.cos(angle - (Math.PI * k) / orientedBands) ** (orientedBands - 1);
        this.gains[1 + k][i] = Math.cos(high) * Math.sin(middle) * angularGain;
      }
    }
  }

  /** Hands each fine band of `signal` to `onBand`, in an array that the next one overwrites. */
  split(signal: Float64Array, onBand: (band: Float64Array, index: number) => void): void {
    const { spectrum, band } = this;
    spectrum.set(signal);
    this.fourier.forward(spectrum);
    this.gains.forEach((gain, index) => {
      multiply(band, spectrum, gain);
      this.fourier.inverse(band);
      onBand(band, index);
    });
  }

  /** Changes `signal` into the collapse of its own low band with the fine bands that `writeBand` writes. */
  collapse(signal: Float64Array, writeBand: (band: Float64Array, index: number) => void): void {
    const { band } = this;
    this.fourier.forward(signal);
    multiply(signal, signal, this.lowGainSquared);
    this.gains.forEach((gain, index) => {
      writeBand(band, index);
      this.fourier.forward(band);
      for (let i = 0; i < band.length; i++) signal[i] += gain[i >> 1] * band[i];
    });
    this.fourier.inverse(signal);
  }
}

/** What a band becomes in a mirror image: the two slanted ones change places. */
export function mirrorBand(index: number): number {
  return index < 2 ? index : 5 - index;
}

/** Rises from 0 to π/2 over the octave below `top`. Its sine and cosine are complementary high and low passes. */
function transitionAngle(radius: number, top: number): number {
  return (Math.PI / 2) * Math.min(1, Math.max(0, 1 + Math.log2(radius / top)));
}

function multiply(target: Float64Array, spectrum: Float64Array, gain: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = gain[i >> 1] * spectrum[i];
}
