// The paper's point-wise nonlinearity: the ways from filtered noise to a channel of the result.
import { whiteOf, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { average, quantile, type SampleChannel } from './channels';
import { binOf, BINS, fitBins, cumulativeHistogram, MAX_DEVIATIONS } from './histogram';
import { residualsByTone, toneGroup } from './residuals';

/** A channel of the result, and what each sample holds for it. */
export interface OutputChannel {
  target: Raster;
  index: number;
  samples: SampleChannel[];
}

/** Gives the noise the samples' mean and standard deviation. */
export function matchMoments(noise: Float32Array, output: OutputChannel, work: Work): void {
  const bins = fitBins(noise, work);
  const mean = average(output.samples, (channel) => channel.mean);
  const amplitude = bins.perBin > 0 ? MAX_DEVIATIONS * average(output.samples, (channel) => channel.deviation) : 0;
  write(output, work, (pixel) => mean + amplitude * ((2 * binOf(noise[pixel], bins) + 1) / BINS - 1));
}

/** Gives the noise the sample's histogram. With several samples, their quantiles are averaged. */
export function matchHistogram(noise: Float32Array, output: OutputChannel, work: Work): void {
  const bins = fitBins(noise, work);
  const tones = cumulativeHistogram(noise, bins, subtask(work, 0, 0.5)).map((rank) =>
    average(output.samples, ({ sorted }) => quantile(sorted, rank)),
  );
  write(output, subtask(work, 0.5, 1), (pixel) => tones[binOf(noise[pixel], bins)]);
}

/**
 * Gives the noise the histogram that the samples have where the finished channel `guide` has the same tone.
 * Matched each on its own, the channels would meet in colours that no sample has.
 */
export function matchConditionalHistogram(
  noise: Float32Array,
  output: OutputChannel,
  guide: OutputChannel,
  work: Work,
): void {
  const bins = fitBins(noise, work);
  const ranks = cumulativeHistogram(noise, bins, subtask(work, 0, 0.4));
  const residuals = residualsByTone(output.samples, guide.samples, work);
  const toneAt = reader(guide);
  write(output, subtask(work, 0.4, 1), (pixel) => {
    const tone = toneAt(pixel);
    return tone + quantile(residuals[toneGroup(tone)], ranks[binOf(noise[pixel], bins)]);
  });
}

export function copyChannel(from: OutputChannel, to: OutputChannel, work: Work): void {
  write(to, work, reader(from));
}

function reader({ target, index }: OutputChannel): (pixel: number) => number {
  const { samples, channels } = target;
  const scale = 1 / whiteOf(target);
  return (pixel) => samples[pixel * channels + index] * scale;
}

function write({ target, index, samples }: OutputChannel, work: Work, toneAt: (pixel: number) => number): void {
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
