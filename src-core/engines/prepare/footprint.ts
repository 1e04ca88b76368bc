import { catmullRom } from '../../numeric/cubic';
import { hasAlpha, type Raster } from '../../image/raster';

/** Sums a raster's pixels under Catmull-Rom filters, widened so that detail too fine for the result is averaged. */
export class Footprint {
  /** A sum for each channel, and last that of the weights. */
  readonly sums = new Float64Array(5);
  private readonly weights: Float64Array;

  /** With `premultiplies`, colours are summed premultiplied, so that none hidden under transparency comes out. */
  constructor(
    private readonly raster: Raster,
    readonly premultiplies: boolean,
  ) {
    this.weights = new Float64Array(raster.width);
    this.premultiplies &&= hasAlpha(raster);
  }

  /**
   * Adds one filter, centred inside the raster at (x, y) and widened by `scaleX` and `scaleY`, which are at least 1.
   */
  add(x: number, y: number, scaleX: number, scaleY: number, tapWeight: number): void {
    const { weights, sums, premultiplies } = this;
    const { samples, width, height, channels } = this.raster;
    const left = Math.max(0, Math.ceil(x - 0.5 - 2 * scaleX));
    const count = Math.min(width, Math.ceil(x - 0.5 + 2 * scaleX)) - left;
    const top = Math.max(0, Math.ceil(y - 0.5 - 2 * scaleY));
    const bottom = Math.min(height, Math.ceil(y - 0.5 + 2 * scaleY));
    const stepX = 1 / scaleX;
    const stepY = 1 / scaleY;
    let rowWeight = 0;
    for (let i = 0; i < count; i++) rowWeight += weights[i] = catmullRom((left + i + 0.5 - x) * stepX);

    let first = 0;
    let second = 0;
    let third = 0;
    let last = 0;
    let total = 0;
    for (let row = top; row < bottom; row++) {
      const down = tapWeight * catmullRom((row + 0.5 - y) * stepY);
      total += down;
      let at = (row * width + left) * channels;
      if (channels === 3) {
        for (let i = 0; i < count; i++, at += 3) {
          const weight = down * weights[i];
          first += weight * samples[at];
          second += weight * samples[at + 1];
          third += weight * samples[at + 2];
        }
      } else if (channels === 1) {
        for (let i = 0; i < count; i++) first += down * weights[i] * samples[at + i];
      } else {
        for (let i = 0; i < count; i++, at += channels) {
          const alpha = down * weights[i] * samples[at + channels - 1];
          const weight = premultiplies ? alpha : down * weights[i];
          last += alpha;
          first += weight * samples[at];
          if (channels === 2) continue;
          second += weight * samples[at + 1];
          third += weight * samples[at + 2];
        }
      }
    }
    sums[0] += first;
    sums[1] += channels === 2 ? last : second;
    sums[2] += third;
    sums[3] += last;
    sums[4] += total * rowWeight;
  }

  clear(): void {
    const { sums } = this;
    sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = 0;
  }
}
