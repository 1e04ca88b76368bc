import type { Mask } from '../mask';
import { whiteOf, type Raster } from '../raster';
import { IN_PLACE, Orientation, type SourceMap } from '../source-map';

/** Pixels of a source that must not be read: those marked in any of `barred`. */
export type Barred = (Mask | undefined)[];

/**
 * Measures how far the gradient between two neighbours in a collage is from the gradient that their sources have there.
 * Unlike assembly/parts/cuts.ts, it handles patches of any orientation. `p` and `q` are positions in the map.
 */
export class SeamMeter {
  /** The last mismatch measured, in each channel. */
  readonly mismatch = new Float32Array(4);
  private readonly first = new Float32Array(4);
  private readonly second = new Float32Array(4);
  private readonly next = new Float32Array(4);
  private readonly channels: number;
  private readonly barred: Uint8Array[][];

  /** `role` is that of a normal map if the sources are such, as normals rotate with their patches. */
  constructor(
    private readonly map: SourceMap,
    private readonly sources: Raster[],
    barred: Barred[],
    private readonly role?: string,
  ) {
    this.channels = sources[0].channels;
    this.barred = sources.map((_, k) => (barred[k] ?? []).flatMap((mask) => (mask ? [mask.samples] : [])));
  }

  isReadable(source: number, position: number): boolean {
    const masks = this.barred[source];
    for (let k = 0; k < masks.length; k++) if (masks[k][position]) return false;
    return true;
  }

  /** Whether `q`, which is one step of (dx, dy) from the moved pixel `p`, belongs to the same patch. */
  continues(p: number, q: number, dx: number, dy: number): boolean {
    const { input, position, orientation } = this.map;
    if (input[p] !== input[q] || (orientation && orientation[p] !== orientation[q])) return false;
    return position[q] === this.stepInSource(p, dx, dy);
  }

  /** Sets `mismatch` to what must be added to the gradient from `p` to `q`, which is one step of (dx, dy) further. */
  measure(p: number, q: number, dx: number, dy: number): void {
    const { first, second, next, mismatch, channels } = this;
    const { input, position } = this.map;
    this.read(p, input[p] === IN_PLACE ? p : position[p], first);
    this.read(q, input[q] === IN_PLACE ? q : position[q], second);
    mismatch.fill(0);
    let gradients = 0;
    if (this.readNext(p, dx, dy)) {
      for (let c = 0; c < channels; c++) mismatch[c] += next[c] - first[c];
      gradients++;
    }
    if (this.readNext(q, -dx, -dy)) {
      for (let c = 0; c < channels; c++) mismatch[c] += second[c] - next[c];
      gradients++;
    }
    for (let c = 0; c < channels; c++) {
      const value = mismatch[c] / Math.max(gradients, 1) - (second[c] - first[c]);
      mismatch[c] = Number.isFinite(value) ? value : 0;
    }
  }

  private readNext(pixel: number, dx: number, dy: number): boolean {
    const input = this.map.input[pixel];
    if (input === IN_PLACE) return false;
    const position = this.stepInSource(pixel, dx, dy);
    if (position < 0 || !this.isReadable(input - 1, position)) return false;
    this.read(pixel, position, this.next);
    return true;
  }

  /** The source position at which a moved pixel's patch would go on after a step of (dx, dy), or -1. */
  private stepInSource(pixel: number, dx: number, dy: number): number {
    const { width, height } = this.sources[this.map.input[pixel] - 1];
    const orientation = this.map.orientation ? this.map.orientation[pixel] : 0;
    const across = orientation & Orientation.MIRROR_X ? -dx : dx;
    const down = orientation & Orientation.MIRROR_Y ? -dy : dy;
    const stepX = orientation & Orientation.TRANSPOSE ? down : across;
    const from = this.map.position[pixel];
    const to = from + stepX + (orientation & Orientation.TRANSPOSE ? across : down) * width;
    if (stepX !== 0 && (stepX > 0 ? to : from) % width === 0) return -1;
    return to < width * height ? Math.max(to, -1) : -1;
  }

  /** Reads `position` in the source of `pixel`. A normal is rotated by the orientation of `pixel`. */
  private read(pixel: number, position: number, into: Float32Array): void {
    const source = this.sources[Math.max(this.map.input[pixel] - 1, 0)];
    for (let c = 0; c < this.channels; c++) into[c] = source.samples[position * this.channels + c];
    const orientation = this.role && this.channels > 2 && this.map.orientation ? this.map.orientation[pixel] : 0;
    if (orientation === 0) return;
    const white = whiteOf(source);
    const [x, y] = into;
    if (orientation & Orientation.TRANSPOSE) into.set(this.role === 'normal' ? [white - y, white - x] : [y, x]);
    if (orientation & Orientation.MIRROR_X) into[0] = white - into[0];
    if (orientation & Orientation.MIRROR_Y) into[1] = white - into[1];
  }
}
