import type { Size } from '../box';
import { withArena, type Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import { bytes } from './butterflies.generated';
import { turnsFor } from './twiddles';

type Loops = Record<
  'gatherStrip' | 'scatterStrip' | 'forward' | 'backward' | 'multiply',
  (...values: number[]) => void
>;

const loopsOn = wasmModule<Loops>(bytes);
const STRIP = 16;

/** The shortest side of a plane that holds so many values. */
export function planeSide(least: number): number {
  return Math.max(STRIP, 2 ** Math.ceil(Math.log2(least)));
}

/** Lends a plane whose values are yet to be written. Both sides come from `planeSide`. */
export function withPlane<Result>(size: Size, checkpoint: () => void, use: (plane: Plane) => Result): Result {
  return withArena((arena) => use(new Plane(arena, size, checkpoint)));
}

/**
 * Complex numbers, and their Fourier transform in place. Filtering treats every frequency alike, so unlike
 * `image/fourier.ts` this leaves them in bit-reversed order and is not scaled, and single precision lets it use SIMD.
 */
export class Plane {
  /** All the real parts, row by row, and then all the imaginary ones. */
  readonly values: Float32Array;
  private readonly spare: Float32Array;
  private readonly strip: number;
  private readonly turns: Float32Array;
  private readonly loops: Loops;

  constructor(
    arena: Arena,
    readonly size: Size,
    private readonly checkpoint: () => void,
  ) {
    const longest = Math.max(size.width, size.height);
    this.values = arena.take(Float32Array, 2 * size.width * size.height);
    this.spare = arena.take(Float32Array, this.values.length);
    this.strip = arena.take(Float32Array, 2 * STRIP * longest).byteOffset;
    this.turns = arena.take(Float32Array, 2 * longest);
    this.turns.set(turnsFor(longest));
    this.loops = loopsOn(arena.memory);
  }

  /** Makes `patch`, which has the given size, the top left of an otherwise empty plane. */
  place(patch: Float32Array, { width, height }: Size): void {
    this.values.fill(0);
    for (let y = 0; y < height; y++) this.values.set(patch.subarray(y * width, (y + 1) * width), y * this.size.width);
  }

  transform(direction: 'forward' | 'backward'): void {
    const { width, height } = this.size;
    this.transformColumns(direction, this.values, this.spare, width, height);
    this.transformColumns(direction, this.spare, this.values, height, width);
  }

  /** Circular convolution with the filter whose transform is `response`, times the plane's area. */
  filter(response: Float32Array): void {
    this.transform('forward');
    this.spare.set(response);
    this.loops.multiply(this.values.byteOffset, this.spare.byteOffset, this.values.length / 2);
    this.transform('backward');
  }

  /** The result is transposed, so a second call does the rows. */
  private transformColumns(
    direction: keyof Loops,
    from: Float32Array,
    to: Float32Array,
    width: number,
    height: number,
  ) {
    const { loops, strip } = this;
    for (let left = 0; left < width; left += STRIP) {
      this.checkpoint();
      loops.gatherStrip(from.byteOffset, width, height, left, strip);
      loops[direction](strip, height, this.turns.byteOffset);
      loops.scatterStrip(to.byteOffset, width, height, left, strip);
    }
  }
}
