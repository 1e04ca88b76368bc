import { Fourier, frequencyAt } from '#core/numeric/fft/fourier';
import { hashUnit } from '#core/numeric/random';

const SIDE = 64;

/** Welch's estimate of a channel's power at each frequency of a 64x64 window, by another transform than the engine's. */
export function spectrum({ samples, width, height, channels }, channel = 0) {
  const fourier = new Fourier({ width: SIDE, height: SIDE });
  const hann = (i) => Math.sin((Math.PI * (i + 0.5)) / SIDE) ** 2;
  const power = new Float64Array(SIDE * SIDE);
  const mean = samples.reduce((sum, value, i) => sum + (i % channels === channel ? value : 0), 0) / (width * height);
  let windows = 0;
  for (let top = 0; top + SIDE <= height; top += SIDE / 2) {
    for (let left = 0; left + SIDE <= width; left += SIDE / 2, windows++) {
      const spectrum = new Float64Array(2 * power.length);
      for (let i = 0; i < power.length; i++) {
        const [x, y] = [i % SIDE, Math.floor(i / SIDE)];
        spectrum[2 * i] = hann(x) * hann(y) * (samples[((top + y) * width + left + x) * channels + channel] - mean);
      }
      fourier.forward(spectrum);
      for (let i = 0; i < power.length; i++) power[i] += spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2;
    }
  }
  return power.map((sum) => sum / windows);
}

/** The mean power where `holds(u, v)`, in cycles per pixel. */
export function powerWhere(power, holds) {
  const chosen = power.filter((_, i) => holds(frequencyAt(i % SIDE, SIDE), frequencyAt(Math.floor(i / SIDE), SIDE)));
  return chosen.reduce((a, b) => a + b) / chosen.length;
}

/** The power in four octaves, each in four directions. */
export function bands(power) {
  return Array.from({ length: 16 }, (_, band) =>
    powerWhere(power, (u, v) => {
      const direction = Math.round((4 * Math.atan2(v, u)) / Math.PI) & 3;
      return Math.floor(-Math.log2(Math.hypot(u, v))) === 1 + (band >> 2) && direction === band % 4;
    }),
  );
}

export const worstDecibels = (a, b) => Math.max(...a.map((power, i) => Math.abs(10 * Math.log10(power / b[i]))));

/** Noise averaged along a short line, with a mean of 0 and a deviation of about 1. */
export function streaks(seed, stepX, stepY) {
  return (x, y) => {
    let sum = -4;
    for (let i = 0; i < 8; i++) sum += hashUnit(seed, x + i * stepX, y + i * stepY);
    return 1.2 * sum;
  };
}
