import type { Size } from '../box';
import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindButterflies from './butterflies.generated';
import { STRIP_LANES, STRIP_ROW_FLOATS, TWIDDLE_FLOATS } from './layout';
import { twiddlesFor } from './twiddles';

type Direction = 'forward' | 'backward';

/** The shortest side that can be transformed and is at least `length`. */
export function paddedSide(length: number): number {
  return Math.max(STRIP_LANES, 2 ** Math.ceil(Math.log2(length)));
}

/** Lends an uninitialised plane until `use` returns. Both sides come from `paddedSide`. */
export function withComplexPlane<Result>(
  size: Size,
  checkpoint: () => void,
  use: (plane: ComplexPlane) => Result,
): Result {
  return withArena((arena) => use(new ComplexPlane(arena, size, checkpoint)));
}

/**
 * A plane of complex numbers with a single-precision SIMD FFT, in place, for fast convolution.
 *
 * There are two FFTs because their users need different things. Convolution multiplies two spectra element by element,
 * so this one may leave the frequencies in bit-reversed order and the values unscaled, and it runs in an arena.
 * `Fourier` in fourier.ts is slower, but has double precision, natural order and a scaled inverse, on ordinary arrays:
 * it is for filters that are defined frequency by frequency, and the tests measure this one's results with it.
 */
export class ComplexPlane {
  /** All the real parts, row by row, and then all the imaginary ones. */
  readonly values: Float32Array;
  private readonly scratch: Float32Array;
  private readonly strip: Float32Array;
  private readonly twiddles: Float32Array;
  private readonly wasm: ReturnType<typeof bindButterflies>;

  constructor(
    arena: Arena,
    readonly size: Size,
    private readonly checkpoint: () => void,
  ) {
    const longest = Math.max(size.width, size.height);
    this.values = arena.take(Float32Array, 2 * size.width * size.height);
    this.scratch = arena.take(Float32Array, this.values.length);
    this.strip = arena.take(Float32Array, STRIP_ROW_FLOATS * longest);
    this.twiddles = arena.take(Float32Array, TWIDDLE_FLOATS * longest);
    this.twiddles.set(twiddlesFor(longest));
    this.wasm = bindButterflies(arena.memory);
  }

  /** Copies a real image to the top left, and fills the rest with zeros. */
  loadPadded(image: Float32Array, { width, height }: Size): void {
    this.values.fill(0);
    for (let y = 0; y < height; y++) this.values.set(image.subarray(y * width, (y + 1) * width), y * this.size.width);
  }

  transform(direction: Direction): void {
    const { width, height } = this.size;
    this.transformColumns(direction, this.values, this.scratch, width, height);
    this.transformColumns(direction, this.scratch, this.values, height, width);
  }

  /** Circular convolution with the filter whose transform is `response`, times the plane's area. */
  filter(response: Float32Array): void {
    this.transform('forward');
    this.scratch.set(response);
    this.wasm.multiply(addressOf(this.values), addressOf(this.scratch), this.values.length / 2);
    this.transform('backward');
  }

  /** The result is transposed, so a second call does the rows. */
  private transformColumns(direction: Direction, from: Float32Array, to: Float32Array, width: number, height: number) {
    const { wasm } = this;
    const strip = addressOf(this.strip);
    for (let left = 0; left < width; left += STRIP_LANES) {
      this.checkpoint();
      wasm.gatherStrip(addressOf(from), width, height, left, strip);
      wasm[direction](strip, height, addressOf(this.twiddles));
      wasm.scatterStrip(addressOf(to), width, height, left, strip);
    }
  }
}
