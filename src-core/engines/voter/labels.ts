import { hash } from '../../numeric/random';
import type { Raster } from '../../image/raster';

/** Gives pixels that count as the same one label, which is never negative. */
export type Labeller = (raster: Raster, pixel: number) => number;

const MOST_PALETTE_COLOURS = 256;
// An 8-bit grey photo has no more than 256 levels either, and is no palette picture for that.
const MOST_PALETTE_GREYS = 32;
const TREE_DEPTH = 2;

/**
 * Decides what "the same" means, from a sample of the good data. In a palette picture it is the very same colour.
 * In a photo hardly two pixels are, so its colours are sorted into four tones of about equal size.
 */
export function fitLabeller(photo: Raster, sample: number[]): { label: Labeller; palette: boolean } {
  const { samples, channels } = photo;
  const isGrey = (pixel: number) =>
    channels < 3 ||
    (samples[pixel * channels] === samples[pixel * channels + 1] &&
      samples[pixel * channels] === samples[pixel * channels + 2]);
  const colours = new Set(sample.map((pixel) => exactColour(photo, pixel)));
  const palette = colours.size <= (sample.every(isGrey) ? MOST_PALETTE_GREYS : MOST_PALETTE_COLOURS);
  return { label: palette ? exactColour : fitTones(photo, sample), palette };
}

function fitTones(photo: Raster, sample: number[]): Labeller {
  const { samples, channels } = photo;
  // A k-d tree of colours in heap order: node k has the children 2k and 2k + 1, and the leaves are the tones.
  const splits: Split[] = [];
  const groups = [[], sample];
  for (let node = 1; node < 1 << TREE_DEPTH; node++) {
    const { channel, threshold } = (splits[node] = splitAtMean(photo, groups[node]));
    const isAbove = (pixel: number) => samples[pixel * channels + channel] > threshold;
    groups.push(
      groups[node].filter((pixel) => !isAbove(pixel)),
      groups[node].filter(isAbove),
    );
  }
  return (raster, pixel) => {
    let node = 1;
    while (node < splits.length) {
      node = 2 * node + Number(raster.samples[pixel * channels + splits[node].channel] > splits[node].threshold);
    }
    return node;
  };
}

interface Split {
  channel: number;
  threshold: number;
}

/** Splits at the mean of the channel with the greatest variance. */
function splitAtMean({ samples, channels }: Raster, pixels: number[]): Split {
  let best = { channel: 0, threshold: 0, squaredDeviation: -1 };
  for (let channel = 0; channel < channels; channel++) {
    let sum = 0;
    let squares = 0;
    for (const pixel of pixels) {
      sum += samples[pixel * channels + channel];
      squares += samples[pixel * channels + channel] ** 2;
    }
    const squaredDeviation = squares - sum ** 2 / pixels.length;
    if (squaredDeviation > best.squaredDeviation) best = { channel, threshold: sum / pixels.length, squaredDeviation };
  }
  return best;
}

function exactColour({ samples, channels, depth }: Raster, pixel: number): number {
  const scale = depth === 32 ? 2 ** 24 : 1;
  let label = 0;
  for (let at = pixel * channels; at < (pixel + 1) * channels; at++) label = hash(label, samples[at] * scale);
  return label >>> 2;
}
