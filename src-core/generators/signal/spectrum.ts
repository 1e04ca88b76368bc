import { frequencyAt } from '../../numeric/fft/fourier';
import { twiddle, twiddlesFor } from '../../numeric/fft/twiddles';
import type { Signal, EvalContext } from './context';

/** Lines in a strip, and the bytes of one of its rows. */
export const LANES = 16;
const ROW = 8 * LANES;

/**
 * The Fourier transform of a plane of any size, unscaled. It is held as strips of 16 columns, transformed downwards.
 * The transform across is made for 16 rows at a time, a band, and is only kept while that band is worked on.
 */
export class Spectrum {
  readonly across: StripTransform;
  readonly down: StripTransform;
  readonly bands: number;
  /** The band in hand: a strip with a row for each frequency across, and a lane for each frequency down. */
  readonly band: number;
  private readonly strips: number[];

  constructor(private readonly context: EvalContext) {
    const { width, height } = context.grid;
    this.across = new StripTransform(context, width);
    this.down = new StripTransform(context, height);
    this.bands = Math.ceil(height / LANES);
    const strip = (blocks: number) => context.arena.zeros(Uint8Array, blocks * LANES * ROW).byteOffset;
    this.strips = Array.from({ length: Math.ceil(width / LANES) }, () => strip(this.bands));
    this.band = strip(this.strips.length);
  }

  load(signal: Signal): void {
    const { wasm, grid, checkpoint } = this.context;
    this.strips.forEach((strip, index) => {
      checkpoint();
      wasm.loadColumns(strip, signal + 4 * LANES * index, grid.width, grid.height);
      this.down.transform(strip, 1);
    });
  }

  openBand(band: number): void {
    const { wasm, checkpoint } = this.context;
    checkpoint();
    this.strips.forEach((strip, index) => wasm.transpose(this.band + LANES * ROW * index, strip + LANES * ROW * band));
    this.across.transform(this.band, 1);
  }

  /** Lets `change` work on each band of what was loaded, and writes the plane that results, times its area. */
  filter(to: Signal, change: (band: number) => void): void {
    const { wasm, grid, checkpoint } = this.context;
    for (let band = 0; band < this.bands; band++) {
      this.openBand(band);
      change(band);
      this.across.transform(this.band, -1);
      this.strips.forEach((strip, index) =>
        wasm.transpose(strip + LANES * ROW * band, this.band + LANES * ROW * index),
      );
    }
    this.strips.forEach((strip, index) => {
      checkpoint();
      this.down.transform(strip, -1);
      const lanes = Math.min(LANES, grid.width - LANES * index);
      wasm.storeColumns(to + 4 * LANES * index, strip, grid.width, grid.height, lanes);
    });
  }
}

/** Transforms of one length. One that is no power of two is a convolution with a chirp, by Bluestein's method. */
class StripTransform {
  /** The cycles per cell that each row of a transformed strip stands for. */
  readonly frequencies: Float64Array;
  private readonly padded: number;
  private readonly turns: number;
  private readonly chirp?: { factors: number; response: number; strip: number };

  constructor(
    private readonly context: EvalContext,
    private readonly length: number,
  ) {
    const direct = Number.isInteger(Math.log2(length));
    const bits = Math.ceil(Math.log2(direct ? length : 2 * length));
    this.padded = 2 ** bits;
    this.frequencies = Float64Array.from({ length }, (_, i) => frequencyAt(direct ? bitReversed(i, bits) : i, length));
    this.turns = context.floats(twiddlesFor(this.padded));
    if (!direct) this.chirp = this.prepareChirp();
  }

  /** A `sign` of 1 goes forwards, and -1 back. */
  transform(strip: number, sign: 1 | -1): void {
    const { context, length, padded, turns, chirp } = this;
    const { wasm } = context;
    if (length === 1) return;
    if (!chirp) return void wasm[sign > 0 ? 'forward' : 'backward'](strip, length, turns);
    wasm.turnRows(chirp.strip, strip, length, chirp.factors, sign);
    wasm.fill(chirp.strip + ROW * length, ROW * (padded - length), 0);
    wasm.forward(chirp.strip, padded, turns);
    wasm.turnRows(chirp.strip, chirp.strip, padded, chirp.response, sign);
    wasm.backward(chirp.strip, padded, turns);
    wasm.turnRows(strip, chirp.strip, length, chirp.factors, sign);
  }

  private prepareChirp() {
    const { context, length, padded } = this;
    const factors = new Float32Array(2 * length);
    const strip = context.arena.zeros(Float32Array, 2 * LANES * padded);
    for (let k = 0; k < length; k++) {
      const [real, imaginary] = twiddle(((k * k) % (2 * length)) / length);
      factors.set([real, imaginary], 2 * k);
      for (const row of [k, (padded - k) % padded]) {
        strip[2 * LANES * row] = real / padded;
        strip[2 * LANES * row + LANES] = -imaginary / padded;
      }
    }
    context.wasm.forward(strip.byteOffset, padded, this.turns);
    const response = Float32Array.from({ length: 2 * padded }, (_, i) => strip[LANES * i]);
    return { factors: context.floats(factors), response: context.floats(response), strip: strip.byteOffset };
  }
}

function bitReversed(index: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((index >> bit) & 1);
  return result;
}
