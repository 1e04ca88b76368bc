import FFT from 'fft.js';
import type { Size } from '../box';

/**
 * The two-dimensional Fourier transform, in place, for sides that are powers of two from 2 up.
 * A plane holds real and imaginary parts in turn, row by row. The inverse undoes the forward transform exactly.
 */
export class Fourier {
  private readonly rows: Lines;
  private readonly columns: Lines;

  constructor({ width, height }: Size) {
    this.rows = new Lines(width, 2, height, 2 * width);
    this.columns = new Lines(height, 2 * width, width, 2);
  }

  forward(plane: Float64Array): void {
    this.rows.transform(plane, 1, 1);
    this.columns.transform(plane, 1, 1);
  }

  /** The conjugate of the transform of the conjugate, scaled. */
  inverse(plane: Float64Array): void {
    this.rows.transform(plane, -1, 1 / this.rows.length);
    this.columns.transform(plane, -1, 1 / this.columns.length);
  }
}

/** The cycles per pixel, from -1/2 to 1/2, that `index` stands for along a side of a transformed plane. */
export function frequencyAt(index: number, side: number): number {
  return (2 * index < side ? index : index - side) / side;
}

class Lines {
  private readonly fft: FFT;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(
    readonly length: number,
    private readonly step: number,
    private readonly count: number,
    private readonly lineStep: number,
  ) {
    this.fft = new FFT(length);
    this.from = new Float64Array(2 * length);
    this.to = new Float64Array(2 * length);
  }

  transform(plane: Float64Array, imaginarySign: number, scale: number): void {
    const { from, to, step } = this;
    for (let line = 0; line < this.count; line++) {
      for (let i = 0, at = line * this.lineStep; i < from.length; i += 2, at += step) {
        from[i] = plane[at];
        from[i + 1] = imaginarySign * plane[at + 1];
      }
      this.fft.transform(to, from);
      for (let i = 0, at = line * this.lineStep; i < to.length; i += 2, at += step) {
        plane[at] = scale * to[i];
        plane[at + 1] = scale * imaginarySign * to[i + 1];
      }
    }
  }
}
