import { frequencyAt } from '../../numeric/fft/fourier';
import { STRIP_LANES, STRIP_ROW_BYTES, STRIP_ROW_FLOATS, TWIDDLE_FLOATS } from '../../numeric/fft/layout';
import { twiddle, twiddlesFor } from '../../numeric/fft/twiddles';
import { addressOf, type Address } from '../../runtime/wasm';
import type { EvalContext, Signal } from './context';

/** A block is as many rows of a strip as it has lanes: the square that is transposed at once. */
const BLOCK_FLOATS = STRIP_LANES * STRIP_ROW_FLOATS;

/**
 * The unscaled 2D Fourier transform of a signal of any size, by columns and then rows.
 *
 * The signal is held as strips of columns (see numeric/fft/layout.ts), transformed vertically. A band is one block
 * from each strip. It is transposed and transformed horizontally only while it is worked on, so the whole 2D spectrum
 * is never stored.
 */
export class Spectrum {
  readonly across: StripTransform;
  readonly down: StripTransform;
  readonly bands: number;
  /** The open band: a strip with a row for each horizontal frequency, and a lane for each vertical one. */
  readonly band: Float32Array;
  private readonly stripCount: number;
  private readonly stripFloats: number;
  /** One strip after another, from the left. */
  private readonly strips: Float32Array;

  constructor(private readonly context: EvalContext) {
    const { width, height } = context.grid;
    this.across = new StripTransform(context, width);
    this.down = new StripTransform(context, height);
    this.bands = Math.ceil(height / STRIP_LANES);
    this.stripCount = Math.ceil(width / STRIP_LANES);
    this.stripFloats = this.bands * BLOCK_FLOATS;
    this.strips = context.arena.zeros(Float32Array, this.stripCount * this.stripFloats);
    this.band = context.arena.zeros(Float32Array, this.stripCount * BLOCK_FLOATS);
  }

  /** Copies a signal into the strips, and transforms its columns. */
  load(signal: Signal): void {
    const { wasm, grid } = this.context;
    this.eachStrip((strip, left) => {
      wasm.loadColumns(strip, addressOf(signal, left), grid.width, grid.height);
      this.down.transform(strip, 1);
    });
  }

  /** Completes the transform for one band of vertical frequencies, and leaves it in `band`. */
  openBand(index: number): void {
    const { wasm, checkpoint } = this.context;
    checkpoint();
    const band = addressOf(this.band);
    const blocks = addressOf(this.strips, index * BLOCK_FLOATS);
    wasm.transposeBlocks(band, BLOCK_FLOATS, blocks, this.stripFloats, this.stripCount);
    this.across.transform(band, 1);
  }

  /** Opens each band for `change` to modify, and writes the inverse transform, which is too large by the grid's area. */
  filter(to: Signal, change: (band: number) => void): void {
    const { wasm, grid } = this.context;
    for (let index = 0; index < this.bands; index++) {
      this.openBand(index);
      change(index);
      this.closeBand(index);
    }
    this.eachStrip((strip, left) => {
      this.down.transform(strip, -1);
      const lanes = Math.min(STRIP_LANES, grid.width - left);
      wasm.storeColumns(addressOf(to, left), strip, grid.width, grid.height, lanes);
    });
  }

  private closeBand(index: number): void {
    const band = addressOf(this.band);
    const blocks = addressOf(this.strips, index * BLOCK_FLOATS);
    this.across.transform(band, -1);
    this.context.wasm.transposeBlocks(blocks, this.stripFloats, band, BLOCK_FLOATS, this.stripCount);
  }

  /** `left` is the strip's first column. */
  private eachStrip(visit: (strip: Address<Float32Array>, left: number) => void): void {
    for (let index = 0; index < this.stripCount; index++) {
      this.context.checkpoint();
      visit(addressOf(this.strips, index * this.stripFloats), index * STRIP_LANES);
    }
  }
}

/** The tables of Bluestein's algorithm, and its scratch strip. The tables are laid out as twiddle factors are. */
interface Chirp {
  /** exp(-iπ k² / length). */
  factors: Float32Array;
  /** The transform of the conjugate chirp, over the padded length. */
  response: Float32Array;
  scratch: Float32Array;
}

/**
 * A 1D transform of each lane of a strip. A power of two takes the radix-2 FFT. Any other length takes Bluestein's
 * algorithm (1970), which writes the transform as a convolution with a chirp, padded to a power of two.
 */
class StripTransform {
  /** The frequency of each row of a transformed strip, in cycles per cell. Radix 2 leaves them in bit-reversed order. */
  readonly frequencies: Float64Array;
  private readonly paddedLength: number;
  private readonly twiddles: Address<Float32Array>;
  private readonly chirp?: Chirp;

  constructor(
    private readonly context: EvalContext,
    private readonly length: number,
  ) {
    const isPowerOfTwo = Number.isInteger(Math.log2(length));
    const bits = Math.ceil(Math.log2(isPowerOfTwo ? length : 2 * length));
    this.paddedLength = 2 ** bits;
    this.frequencies = Float64Array.from({ length }, (_, i) =>
      frequencyAt(isPowerOfTwo ? bitReversed(i, bits) : i, length),
    );
    this.twiddles = addressOf(context.floats(twiddlesFor(this.paddedLength)));
    if (!isPowerOfTwo) this.chirp = this.prepareChirp();
  }

  /** In place. A `sign` of 1 is the forward transform, and -1 the unscaled inverse. */
  transform(strip: Address<Float32Array>, sign: 1 | -1): void {
    const { length, paddedLength, twiddles, chirp } = this;
    const { wasm } = this.context;
    if (length === 1) return;
    if (!chirp) return (sign > 0 ? wasm.forward : wasm.backward)(strip, length, twiddles);
    const scratch = addressOf(chirp.scratch);
    const factors = addressOf(chirp.factors);
    wasm.multiplyRows(scratch, strip, length, factors, sign);
    wasm.fill(addressOf(chirp.scratch, STRIP_ROW_FLOATS * length), STRIP_ROW_BYTES * (paddedLength - length), 0);
    wasm.forward(scratch, paddedLength, twiddles);
    wasm.multiplyRows(scratch, scratch, paddedLength, addressOf(chirp.response), sign);
    wasm.backward(scratch, paddedLength, twiddles);
    wasm.multiplyRows(strip, scratch, length, factors, sign);
  }

  private prepareChirp(): Chirp {
    const { context, length, paddedLength } = this;
    const factors = context.allocate(TWIDDLE_FLOATS * length);
    const scratch = context.arena.zeros(Float32Array, STRIP_ROW_FLOATS * paddedLength);
    for (let k = 0; k < length; k++) {
      const [real, imaginary] = twiddle(((k * k) % (2 * length)) / length);
      factors.set([real, imaginary], TWIDDLE_FLOATS * k);
      // The conjugate goes into lane 0, at k and at -k. The division makes up for the unscaled inverse.
      for (const row of [k, (paddedLength - k) % paddedLength]) {
        scratch[STRIP_ROW_FLOATS * row] = real / paddedLength;
        scratch[STRIP_ROW_FLOATS * row + STRIP_LANES] = -imaginary / paddedLength;
      }
    }
    context.wasm.forward(addressOf(scratch), paddedLength, this.twiddles);
    const laneZero = Float32Array.from({ length: TWIDDLE_FLOATS * paddedLength }, (_, i) => scratch[STRIP_LANES * i]);
    return { factors, response: context.floats(laneZero), scratch };
  }
}

function bitReversed(index: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((index >> bit) & 1);
  return result;
}
