import type { Mask } from '../mask';
import { whiteOf, type Raster } from '../raster';
import { IN_PLACE, Orientation, type SourceMap } from '../source-map';

/** Pixels of a source that must not be read: those marked in any of `barred`. */
export type Barred = (Mask | undefined)[];

/** Measures how far the step between two neighbours in a collage is from the step that their sources have there. */
export class Joins {
  /** The last mismatch measured, in each channel. */
  readonly mismatch = new Float32Array(4);
  private readonly first = new Float32Array(4);
  private readonly second = new Float32Array(4);
  private readonly next = new Float32Array(4);
  private readonly channels: number;
  private readonly barred: Uint8Array[][];

  /** `role` is that of a normal map if the sources are such, as their values turn with their pieces. */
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

  /** Whether `q`, which is one step of (dx, dy) from the moved pixel `p`, belongs to the same piece. */
  continues(p: number, q: number, dx: number, dy: number): boolean {
    const { input, position, orientation } = this.map;
    if (input[p] !== input[q] || (orientation && orientation[p] !== orientation[q])) return false;
    return position[q] === this.onward(p, dx, dy);
  }

  /** Sets `mismatch` to what must be added to the step from `p` to `q`, which is one step of (dx, dy) further. */
  measure(p: number, q: number, dx: number, dy: number): void {
    const { first, second, next, mismatch, channels } = this;
    const { input, position } = this.map;
    this.read(p, input[p] === IN_PLACE ? p : position[p], first);
    this.read(q, input[q] === IN_PLACE ? q : position[q], second);
    mismatch.fill(0);
    let opinions = 0;
    if (this.readOnward(p, dx, dy)) {
      for (let c = 0; c < channels; c++) mismatch[c] += next[c] - first[c];
      opinions++;
    }
    if (this.readOnward(q, -dx, -dy)) {
      for (let c = 0; c < channels; c++) mismatch[c] += second[c] - next[c];
      opinions++;
    }
    for (let c = 0; c < channels; c++) {
      const value = mismatch[c] / Math.max(opinions, 1) - (second[c] - first[c]);
      mismatch[c] = Number.isFinite(value) ? value : 0;
    }
  }

  private readOnward(pixel: number, dx: number, dy: number): boolean {
    const input = this.map.input[pixel];
    if (input === IN_PLACE) return false;
    const position = this.onward(pixel, dx, dy);
    if (position < 0 || !this.isReadable(input - 1, position)) return false;
    this.read(pixel, position, this.next);
    return true;
  }

  /** The source position at which a moved pixel's piece would go on after a step of (dx, dy), or -1. */
  private onward(pixel: number, dx: number, dy: number): number {
    const { width, height } = this.sources[this.map.input[pixel] - 1];
    const turn = this.map.orientation ? this.map.orientation[pixel] : 0;
    const across = turn & Orientation.MIRROR_X ? -dx : dx;
    const down = turn & Orientation.MIRROR_Y ? -dy : dy;
    const stepX = turn & Orientation.TRANSPOSE ? down : across;
    const from = this.map.position[pixel];
    const to = from + stepX + (turn & Orientation.TRANSPOSE ? across : down) * width;
    if (stepX !== 0 && (stepX > 0 ? to : from) % width === 0) return -1;
    return to < width * height ? Math.max(to, -1) : -1;
  }

  /** A pixel of the source that `pixel` comes from, turned as `pixel` is. */
  private read(pixel: number, position: number, into: Float32Array): void {
    const source = this.sources[Math.max(this.map.input[pixel] - 1, 0)];
    for (let c = 0; c < this.channels; c++) into[c] = source.samples[position * this.channels + c];
    const turn = this.role && this.channels > 2 && this.map.orientation ? this.map.orientation[pixel] : 0;
    if (turn === 0) return;
    const white = whiteOf(source);
    const [x, y] = into;
    if (turn & Orientation.TRANSPOSE) into.set(this.role === 'normal' ? [white - y, white - x] : [y, x]);
    if (turn & Orientation.MIRROR_X) into[0] = white - into[0];
    if (turn & Orientation.MIRROR_Y) into[1] = white - into[1];
  }
}
