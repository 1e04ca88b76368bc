import { catmullRom } from './filters';
import { clampRinging, ringingLimits, type Pixels, type RingingLimits } from './ringing';

/**
 * Reads pixels at any position with a Catmull-Rom filter, widened so that detail too fine for the result is averaged.
 * The centre of the first pixel is at (0.5, 0.5). Call `add` once, or several times for a footprint of another shape,
 * then `resolve`, then `store`.
 */
export class BicubicSampler {
  /** The channels of the pixel that `resolve` gave last. */
  readonly pixel = new Float64Array(4);
  /** A sum for each channel, and last that of the weights. */
  private readonly sums = new Float64Array(5);
  private readonly weights: Float64Array;

  /**
   * With `premultiplies`, colours are summed premultiplied, so that none hidden under transparency comes out.
   * Finding `limits` scans a float source, so threads that share one are given them.
   */
  constructor(
    private readonly source: Pixels,
    private readonly premultiplies: boolean,
    private readonly limits: RingingLimits = ringingLimits(source),
  ) {
    this.weights = new Float64Array(source.width);
    this.premultiplies &&= source.channels % 2 === 0;
  }

  /**
   * Adds one filter, centred inside the source at (x, y) and widened by `scaleX` and `scaleY`, which are at least 1.
   */
  add(x: number, y: number, scaleX: number, scaleY: number, tapWeight: number): void {
    const { weights, sums, premultiplies } = this;
    const { samples, width, height, channels } = this.source;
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

  /** Sets `pixel` to the mean of what was added, with its ringing clamped, and starts the next pixel. */
  resolve(): void {
    const { sums, pixel, limits, premultiplies } = this;
    const { channels } = this.source;
    const colours = channels < 3 ? 1 : 3;
    const perWeight = 1 / sums[4];
    const perColour = !premultiplies ? perWeight : sums[colours] > 0 ? 1 / sums[colours] : 0;
    for (let c = 0; c < channels; c++)
      pixel[c] = clampRinging(sums[c] * (c < colours ? perColour : perWeight), limits, c);
    sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = 0;
  }

  /** Writes `pixel` at index `at` of samples that have the source's format. */
  store(target: Pixels['samples'], at: number): void {
    const { pixel } = this;
    const { channels } = this.source;
    const { rounding } = this.limits;
    for (let c = 0; c < channels; c++) target[at + c] = pixel[c] + rounding;
  }
}
