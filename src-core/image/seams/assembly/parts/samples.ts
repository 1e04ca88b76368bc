/**
 * Adds four floats a pixel to the marked pixels of a run of samples, which are floats here whatever their depth.
 * Whole samples get a half more, so that cutting them off rounds them. Floats, whose white is 1, may stay out of range.
 */
export function addToSamples(samples: usize, channels: i32, white: f32, marks: usize, field: usize, count: i32): void {
  for (let i = 0; i < count; i++, samples += 4 * channels, field += 16) {
    if (!load<u8>(marks + i)) continue;
    for (let c = 0; c < channels; c++) {
      const sample = load<f32>(samples + 4 * c);
      const value = sample + load<f32>(field + 4 * c);
      const isAlpha = c === channels - 1 && (c & 1) === 1;
      if (white > 1) store<f32>(samples + 4 * c, max<f32>(0, min<f32>(white, value + 0.5)));
      else store<f32>(samples + 4 * c, max<f32>(min<f32>(0, sample), isAlpha ? min<f32>(1, value) : value));
    }
  }
}
