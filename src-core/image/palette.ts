// Colour quantisation: k-means and Otsu's threshold, on premultiplied colours.
import { luma } from './colour';
import { hashUnit } from '../numeric/random';
import { colourChannels, hasAlpha, whiteOf, type Raster } from './raster';

/** A shade is a premultiplied RGBA colour with white at 1. It takes this many floats of a flat list. */
export const SHADE = 4;

const MAX_SUBSAMPLE = 8192;
const K_MEANS_ITERATIONS = 16;
const LEVELS = 256;

/** Gives a function that adds a pixel's shade, times `weight`, to the shade that starts at `shades[at]`. */
export function shadeReader(raster: Raster) {
  const { samples, channels } = raster;
  const scale = 1 / whiteOf(raster);
  const step = colourChannels(raster) === 3 ? 1 : 0;
  const translucent = hasAlpha(raster);
  return (pixel: number, shades: Float32Array, at: number, weight: number) => {
    const from = pixel * channels;
    const alpha = translucent ? weight * scale * samples[from + channels - 1] : weight;
    // A float picture may hold NaN, or highlights so bright that they would take up every cluster.
    for (let c = 0; c < 3; c++)
      shades[at + c] += alpha * Math.min(4, Math.max(0, scale * samples[from + c * step] || 0));
    shades[at + 3] += alpha;
  };
}

/** The squared Euclidean distance between the shades that start at `a[i]` and `b[j]`. */
export function shadeDistance(a: Float32Array, i: number, b: Float32Array, j: number): number {
  const red = a[i] - b[j];
  const green = a[i + 1] - b[j + 1];
  const blue = a[i + 2] - b[j + 2];
  const alpha = a[i + 3] - b[j + 3];
  return red * red + green * green + blue * blue + alpha * alpha;
}

/** A shade's luma, with transparent at -1, so that black ink on a transparent ground has two tones. */
export function toneOf(shades: Float32Array, at: number): number {
  return luma(shades[at], shades[at + 1], shades[at + 2]) + shades[at + 3] - 1;
}

export function nearestShade(palette: Float32Array, shades: Float32Array, at: number): number {
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < palette.length; i += SHADE) {
    const distance = shadeDistance(palette, i, shades, at);
    if (distance >= least) continue;
    least = distance;
    best = i;
  }
  return best / SHADE;
}

/** All the shades of these pictures, dark to light, unless there are more than `limit`. */
export function distinctShades(rasters: Raster[], limit: number, checkpoint: () => void): Float32Array | undefined {
  const shades = new Float32Array(SHADE * (limit + 1));
  let end = 0;
  for (const raster of rasters) {
    const read = shadeReader(raster);
    for (let pixel = 0; pixel < raster.width * raster.height; pixel++) {
      if (pixel % 2 ** 18 === 0) checkpoint();
      shades[end] = shades[end + 1] = shades[end + 2] = shades[end + 3] = 0;
      read(pixel, shades, end, 1);
      let at = 0;
      while (at < end && shadeDistance(shades, at, shades, end) > 0) at += SHADE;
      if (at < end) continue;
      end += SHADE;
      if (end > SHADE * limit) return undefined;
    }
  }
  return darkToLight(shades.subarray(0, end));
}

/** A stratified random sample of the shades in these lists, of at most `MAX_SUBSAMPLE`. */
export function subsampleShades(lists: Float32Array[]): Float32Array {
  const step = Math.max(1, lists.reduce((sum, { length }) => sum + length / SHADE, 0) / MAX_SUBSAMPLE);
  const chosen: number[] = [];
  for (const shades of lists) {
    for (let i = 0; (i + 1) * step * SHADE <= shades.length; i++) {
      const at = SHADE * Math.floor(i * step + Math.floor(step) * hashUnit(0, i));
      chosen.push(...shades.subarray(at, at + SHADE));
    }
  }
  return Float32Array.from(chosen);
}

/** A palette of up to `count` shades, dark to light, by k-means. The first clusters are equal quantiles of tone. */
export function clusterShades(shades: Float32Array, count: number): Float32Array {
  const sorted = darkToLight(shades);
  let centres = meanShades(sorted, count, (at) => Math.floor((at / sorted.length) * count));
  for (let iteration = 0; iteration < K_MEANS_ITERATIONS; iteration++) {
    const before = withFarthest(centres, sorted, count);
    centres = meanShades(sorted, count, (at) => nearestShade(before, sorted, at));
  }
  return darkToLight(centres);
}

/** The mean of each group that has any shade. */
export function meanShades(shades: Float32Array, count: number, groupOf: (at: number) => number): Float32Array {
  const sums = Array.from({ length: count }, () => ({ shade: [0, 0, 0, 0], size: 0 }));
  for (let at = 0; at < shades.length; at += SHADE) {
    const sum = sums[groupOf(at)];
    sum.size++;
    for (let c = 0; c < SHADE; c++) sum.shade[c] += shades[at + c];
  }
  return Float32Array.from(sums.flatMap(({ shade, size }) => (size > 0 ? shade.map((value) => value / size) : [])));
}

/** Otsu's threshold: the tone that splits the shades into the two classes with the greatest variance between them. */
export function otsuThreshold(shades: Float32Array): number {
  const tones = Float32Array.from({ length: shades.length / SHADE }, (_, i) => toneOf(shades, SHADE * i)).sort();
  const total = tones.reduce((sum, tone) => sum + tone, 0);
  let threshold = tones[0] - 1 / LEVELS;
  let bestVariance = 0;
  let sumBelow = 0;
  for (let i = 1; i < tones.length; i++) {
    sumBelow += tones[i - 1];
    const variance = i * (tones.length - i) * (sumBelow / i - (total - sumBelow) / (tones.length - i)) ** 2;
    if (tones[i] > tones[i - 1] && variance > bestVariance) {
      threshold = (tones[i - 1] + tones[i]) / 2;
      bestVariance = variance;
    }
  }
  return threshold;
}

export function formatShade([red, green, blue, alpha]: Float32Array): string {
  const straight = [red, green, blue].map((value) => (alpha > 0 ? value / alpha : 0));
  const bytes = [...straight, alpha].map((value) => Math.round(255 * Math.min(1, value)));
  if (bytes[3] === 255) bytes.pop();
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** Replaces an empty cluster, as when one colour fills most of a picture, by the shade farthest from any centre. */
function withFarthest(centres: Float32Array, shades: Float32Array, count: number): Float32Array {
  if (centres.length === SHADE * count) return centres;
  let farthest = 0;
  let farthestDistance = 0;
  for (let at = 0; at < shades.length; at += SHADE) {
    const distance = shadeDistance(centres, SHADE * nearestShade(centres, shades, at), shades, at);
    if (distance > farthestDistance) {
      farthest = at;
      farthestDistance = distance;
    }
  }
  return Float32Array.of(...centres, ...shades.subarray(farthest, farthest + SHADE));
}

function darkToLight(shades: Float32Array): Float32Array {
  const order = Array.from({ length: shades.length / SHADE }, (_, i) => SHADE * i);
  order.sort((a, b) => toneOf(shades, a) - toneOf(shades, b));
  return shades.map((_, i) => shades[order[Math.floor(i / SHADE)] + (i % SHADE)]);
}
