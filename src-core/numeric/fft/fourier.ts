import FFT from 'fft.js';
import type { Size } from '../box';

/**
 * The two-dimensional FFT in double precision, in place, by fft.js, for sides that are powers of two from 2 up. Values
 * are interleaved (real, imaginary), row by row. Frequencies come in natural order, and the inverse is scaled.
 * For convolving large images use `ComplexPlane`, which says why there are two FFTs.
 */
export class Fourier {
  private readonly rows: AxisTransform;
  private readonly columns: AxisTransform;

  constructor({ width, height }: Size) {
    this.rows = new AxisTransform(width, 2, height, 2 * width);
    this.columns = new AxisTransform(height, 2 * width, width, 2);
  }

  forward(values: Float64Array): void {
    this.rows.transform(values, 1, 1);
    this.columns.transform(values, 1, 1);
  }

  /** The conjugate of the transform of the conjugate, scaled. */
  inverse(values: Float64Array): void {
    this.rows.transform(values, -1, 1 / this.rows.length);
    this.columns.transform(values, -1, 1 / this.columns.length);
  }
}

/** The cycles per pixel, from -1/2 to 1/2, that `index` stands for along a side of a transformed plane. */
export function frequencyAt(index: number, side: number): number {
  return (2 * index < side ? index : index - side) / side;
}

/** The one-dimensional transforms of all the rows, or of all the columns. Strides count array elements. */
class AxisTransform {
  private readonly fft: FFT;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(
    readonly length: number,
    private readonly stride: number,
    private readonly lineCount: number,
    private readonly lineStride: number,
  ) {
    this.fft = new FFT(length);
    this.from = new Float64Array(2 * length);
    this.to = new Float64Array(2 * length);
  }

  transform(values: Float64Array, imaginarySign: number, scale: number): void {
    const { from, to, stride } = this;
    for (let line = 0; line < this.lineCount; line++) {
      for (let i = 0, at = line * this.lineStride; i < from.length; i += 2, at += stride) {
        from[i] = values[at];
        from[i + 1] = imaginarySign * values[at + 1];
      }
      this.fft.transform(to, from);
      for (let i = 0, at = line * this.lineStride; i < to.length; i += 2, at += stride) {
        values[at] = scale * to[i];
        values[at + 1] = scale * imaginarySign * to[i + 1];
      }
    }
  }
}
