// What engines/patchmatch/nnf/assembly/features.ts computes, one lane at a time. A pixel is a list of eight numbers.
const f = Math.fround;

export const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));

/** A 16-bit number times a fraction of 2 ** 15, rounded. */
export const scale = (value, fraction) => (value * fraction + 0x4000) >> 15;

/** To the nearest integer, and a tie to the even one. */
export const roundEven = (value) => f(value + 1.5 * 2 ** 23) - 1.5 * 2 ** 23;

export const table = (width, height, at) =>
  Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width)));

export const lanes = (at) => Array.from({ length: 8 }, (_, lane) => at(lane));

export const sum = (values) => values.reduce((a, b) => a + b, 0);

export function plainPyramid({ width, height, channels, samples, coverage }) {
  const pixels = table(width, height, (x, y) => {
    const i = y * width + x;
    return coverage[i] ? computeFeatures([...samples.subarray(i * channels, (i + 1) * channels)]) : lanes(() => 0);
  });
  const levels = [withEnergy({ width, height, pixels, coverage: [...coverage] }, true)];
  while (levels.at(-1).coverage.length > 1) levels.push(withEnergy(downsample(levels.at(-1)), false));
  for (let depth = levels.length - 2; depth >= 0; depth--) fillFromCoarser(levels[depth], levels[depth + 1]);
  return levels;
}

function computeFeatures(samples) {
  const [red, green, blue] = samples.length > 2 ? samples : [samples[0], samples[0], samples[0]];
  const alpha = samples.length % 2 === 0 ? samples.at(-1) : 0;
  const chroma = [((red - blue) * 209) >> 8, ((2 * green - red - blue) * 121) >> 8];
  return [((red + green + blue) * 171) >> 8, alpha, ...chroma, 0, 0, 0, 0];
}

function downsample({ width, height, pixels, coverage }) {
  const size = { width: (width + 1) >> 1, height: (height + 1) >> 1 };
  const blocks = table(size.width, size.height, (x, y) =>
    table(2, 2, (dx, dy) => clamp(2 * y + dy, height) * width + clamp(2 * x + dx, width)),
  );
  const totals = blocks.map((block) => sum(block.map((i) => coverage[i])));
  const mean = (block, total) => {
    const unit = total && Math.floor((2 ** 23 - 1) / total);
    return lanes((lane) => (sum(block.map((i) => scale(16 * pixels[i][lane], (coverage[i] * unit) >> 8))) + 8) >> 4);
  };
  return {
    ...size,
    pixels: blocks.map((block, k) => mean(block, totals[k])),
    coverage: totals.map((t) => (t + 3) >> 2),
  };
}

function withEnergy(level, full) {
  const { width, height, pixels, coverage } = level;
  const energy = (x, y, dx, dy) => {
    const steps = table(4, 4, (u, v) => {
      const [atX, atY] = [clamp(x + u - 2, width), clamp(y + v - 2, height)];
      const [here, next] = [atY * width + atX, (atY + dy) * width + atX + dx];
      const known = x + u >= 2 && atX + dx < width && atY + dy < height && coverage[here] && coverage[next];
      return known ? [Math.abs(pixels[next][0] - pixels[here][0])] : [];
    }).flat();
    return roundEven(f(f(Math.sqrt(f(sum(steps) / Math.max(1, steps.length)))) * 20));
  };
  table(width, height, (x, y) => {
    const pair = [energy(x, y, 1, 0), energy(x, y, 0, 1)];
    pixels[y * width + x].splice(6, 2, ...pair);
    if (full) pixels[y * width + x].splice(4, 2, ...pair);
  });
  return level;
}

/** Bilinear, from the level of half the size. */
function fillFromCoarser({ width, height, pixels, coverage }, half) {
  const taps = (at, count) => [at >> 1, at >> 1, at >> 1, clamp((at >> 1) + (at & 1 ? 1 : -1), count)];
  table(width, height, (x, y) => {
    if (coverage[y * width + x]) return;
    const around = taps(y, half.height).flatMap((v) => taps(x, half.width).map((u) => half.pixels[v * half.width + u]));
    pixels[y * width + x] = lanes((lane) => (sum(around.map((pixel) => pixel[lane])) + 8) >> 4);
  });
}
