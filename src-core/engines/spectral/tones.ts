// The paper's point-wise nonlinearity: the ways from filtered noise to a channel of the result.
import { whiteOf, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { average, quantile, type Channel } from './channels';
import { binOf, BINS, measureNoise, rankNoise, REACH } from './ranks';
import { tintsByTone, toneGroup } from './tints';

/** A channel of the result, and what each sample holds for it. */
export interface Output {
  target: Raster;
  index: number;
  samples: Channel[];
}

/** Gives the noise the samples' mean and contrast. */
export function scaleTones(noise: Float32Array, output: Output, work: Work): void {
  const range = measureNoise(noise, work);
  const mean = average(output.samples, (channel) => channel.mean);
  const reach = range.perBin > 0 ? REACH * average(output.samples, (channel) => channel.deviation) : 0;
  write(output, work, (pixel) => mean + reach * ((2 * binOf(noise[pixel], range) + 1) / BINS - 1));
}

/** Gives the noise the sample's histogram. Several samples give the tones halfway between theirs. */
export function matchTones(noise: Float32Array, output: Output, work: Work): void {
  const range = measureNoise(noise, work);
  const tones = rankNoise(noise, range, subtask(work, 0, 0.5)).map((rank) =>
    average(output.samples, ({ sorted }) => quantile(sorted, rank)),
  );
  write(output, subtask(work, 0.5, 1), (pixel) => tones[binOf(noise[pixel], range)]);
}

/**
 * Gives the noise the histogram that the samples have where the finished channel `guide` has the same tone.
 * Matched each on its own, the channels would meet in colours that no sample has.
 */
export function matchTints(noise: Float32Array, output: Output, guide: Output, work: Work): void {
  const range = measureNoise(noise, work);
  const ranks = rankNoise(noise, range, subtask(work, 0, 0.4));
  const tints = tintsByTone(output.samples, guide.samples, work);
  const toneAt = reader(guide);
  write(output, subtask(work, 0.4, 1), (pixel) => {
    const tone = toneAt(pixel);
    return tone + quantile(tints[toneGroup(tone)], ranks[binOf(noise[pixel], range)]);
  });
}

export function copyTones(from: Output, to: Output, work: Work): void {
  write(to, work, reader(from));
}

function reader({ target, index }: Output): (pixel: number) => number {
  const { samples, channels } = target;
  const scale = 1 / whiteOf(target);
  return (pixel) => samples[pixel * channels + index] * scale;
}

function write({ target, index, samples }: Output, work: Work, toneAt: (pixel: number) => number): void {
  const { width, height, channels, samples: out } = target;
  const white = whiteOf(target);
  const rounding = target.depth === 32 ? 0 : 0.5;
  // Floats may pass black or white only as far as the samples do.
  const floor = Math.min(0, ...samples.map(({ sorted }) => quantile(sorted, 0)));
  const ceiling = Math.max(1, ...samples.map(({ sorted }) => quantile(sorted, 1)));
  for (let y = 0; y < height; y++) {
    work.progress(y / height);
    for (let pixel = y * width, end = pixel + width; pixel < end; pixel++) {
      const tone = toneAt(pixel);
      out[pixel * channels + index] = white * (tone < floor ? floor : tone > ceiling ? ceiling : tone) + rounding;
    }
  }
}
