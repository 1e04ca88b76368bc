import type { Size } from '../../numeric/box';
import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindBands from './bands.generated';

/** A level with fewer pixels than this is the last, as a smaller one has too few for a histogram. */
const COARSEST_PIXELS = 1024;
/** Floats of room around the scratch line and after each level, for whole vectors. */
const SLACK = 16;

/** A Laplacian pyramid in an arena, which is split and collapsed in place. */
export class Pyramid {
  /** From fine to coarse. The first holds the picture before `split` and after `collapse`. */
  readonly levels: Plane[] = [];
  private readonly wasm: ReturnType<typeof bindBands>;
  private readonly line: Float32Array;

  constructor(
    arena: Arena,
    { width, height }: Size,
    private readonly wrap: Wrap,
    private readonly checkpoint: () => void,
  ) {
    this.wasm = bindBands(arena.memory);
    this.line = arena.take(Float32Array, width + 2 * SLACK).subarray(SLACK);
    for (; ; width = Math.ceil(width / 2), height = Math.ceil(height / 2)) {
      const values = arena.take(Float32Array, width * height + SLACK).subarray(0, width * height);
      this.levels.push({ width, height, values });
      if (values.length < COARSEST_PIXELS) break;
    }
  }

  split(): void {
    const { levels, wasm, line, wrap } = this;
    for (let level = 1; level < levels.length; level++) {
      const [fine, coarse] = [levels[level - 1], levels[level]];
      for (let y = 0; y < coarse.height; y++) {
        if (y % 64 === 0) this.checkpoint();
        const row = (tap: number) => this.rowOf(fine, 2 * y + tap);
        wasm.reduceRow(this.rowOf(coarse, y), row(-1), row(0), row(1), row(2), addressOf(line), fine.width, wrap.x);
      }
      this.expand(level, -1);
    }
  }

  collapse(): void {
    for (let level = this.levels.length - 1; level > 0; level--) this.expand(level, 1);
  }

  private expand(level: number, sign: number): void {
    const [fine, coarse] = [this.levels[level - 1], this.levels[level]];
    for (let y = 0; y < fine.height; y++) {
      if (y % 64 === 0) this.checkpoint();
      const near = this.rowOf(coarse, y >> 1);
      const far = this.rowOf(coarse, (y >> 1) + (y & 1 ? 1 : -1));
      this.wasm.expandRow(this.rowOf(fine, y), near, far, addressOf(this.line), sign, fine.width, this.wrap.x);
    }
  }

  private rowOf({ width, height, values }: Plane, y: number) {
    return addressOf(values, wrapOrClamp(y, height, this.wrap.y) * width);
  }
}
