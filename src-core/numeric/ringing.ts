import type { Size } from './box';

/** Interleaved samples, as a raster has them. With 2 or 4 channels, the last is alpha. */
export interface Pixels extends Size {
  channels: number;
  samples: Uint8Array | Uint16Array | Float32Array;
}

/** The range, for each channel, to which a resampler clamps its results. */
export interface RingingLimits {
  lowest: Float64Array;
  highest: Float64Array;
  /** Added before a result is stored, as an array of integers truncates. */
  rounding: number;
}

/**
 * A filter with negative lobes overshoots at edges. Integers are clamped to what they can hold. Floats keep to the
 * range that the channel has in the source, so that light never turns negative and signed data stays signed.
 */
export function ringingLimits({ samples, channels }: Pixels): RingingLimits {
  const lowest = new Float64Array(channels);
  const highest = new Float64Array(channels);
  if (!(samples instanceof Float32Array)) {
    return { lowest, highest: highest.fill(256 ** samples.BYTES_PER_ELEMENT - 1), rounding: 0.5 };
  }
  for (let channel = 0; channel < channels; channel++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = channel; i < samples.length; i += channels) {
      if (samples[i] < low) low = samples[i];
      if (samples[i] > high) high = samples[i];
    }
    lowest[channel] = low;
    highest[channel] = high;
  }
  return { lowest, highest, rounding: 0 };
}

export function clampRinging(value: number, { lowest, highest }: RingingLimits, channel: number): number {
  return value < lowest[channel] ? lowest[channel] : value > highest[channel] ? highest[channel] : value;
}

/** Clamps and rounds a row of interleaved results into `target`. */
export function storeClamped(row: Float64Array, limits: RingingLimits, target: Pixels['samples']): void {
  const { rounding } = limits;
  const channels = limits.lowest.length;
  for (let channel = 0; channel < channels; channel++) {
    const lowest = limits.lowest[channel];
    const highest = limits.highest[channel];
    for (let i = channel; i < row.length; i += channels) {
      const value = row[i];
      target[i] = (value < lowest ? lowest : value > highest ? highest : value) + rounding;
    }
  }
}
