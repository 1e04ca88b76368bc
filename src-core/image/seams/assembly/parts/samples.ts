import { CELL_BYTES } from '../../../../numeric/poisson/layout';
import { Ptr } from '../../../../runtime/assembly/parts/pointer';

const FLOAT_BYTES = sizeof<f32>();

/**
 * Adds a cell of `field` to each marked pixel of a run of samples, which are floats here whatever their depth.
 * Integer samples are clamped and get 0.5 more, so that truncation rounds them. Float samples, whose `white` is 1,
 * may pass white except in alpha, and are never made negative, or more negative than they were.
 */
export function addToSamples(
  samples: Ptr<f32>,
  channels: i32,
  white: f32,
  marks: Ptr<u8>,
  field: Ptr<f32>,
  count: i32,
): void {
  for (let i = 0; i < count; i++, samples += FLOAT_BYTES * channels, field += CELL_BYTES) {
    if (!load<u8>(marks + i)) continue;
    for (let c = 0; c < channels; c++) {
      const at = samples + FLOAT_BYTES * c;
      const sample = load<f32>(at);
      const value = sample + load<f32>(field + FLOAT_BYTES * c);
      const isAlpha = c === channels - 1 && (c & 1) === 1;
      if (white > 1) store<f32>(at, max<f32>(0, min<f32>(white, value + 0.5)));
      else store<f32>(at, max<f32>(min<f32>(0, sample), isAlpha ? min<f32>(1, value) : value));
    }
  }
}
