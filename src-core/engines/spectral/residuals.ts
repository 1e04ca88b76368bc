import { hash } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import { average, type SampleChannel } from './channels';

const GROUPS = 512;

/** Quantizes a tone: 256 groups from black to white, and above white 32 to each doubling. */
export function toneGroup(tone: number): number {
  return tone <= 1 ? Math.max(0, (255 * tone + 0.5) | 0) : Math.min(GROUPS - 1, (255 + 32 * Math.log2(tone)) | 0);
}

/**
 * For each group of the guide's tones, the sorted residuals (channel minus guide) of the pixels that have such a tone.
 * An empty group takes the nearest one's. Samples are first shifted to their common mean, and have equal weight,
 * whatever their size.
 */
export function residualsByTone(samples: SampleChannel[], guides: SampleChannel[], work: Work): Float32Array[] {
  const [mean, guideMean] = [samples, guides].map((channels) => average(channels, (channel) => channel.mean));
  const count = Math.max(...samples.map(({ values }) => values.length));
  const groups = Array.from({ length: GROUPS }, (): number[] => []);
  for (let i = 0; i < count; i++) {
    const sample = hash(0, i) % samples.length;
    const { values } = samples[sample];
    const at = Math.floor((i * values.length) / count);
    const tone = guides[sample].values[at] + (guideMean - guides[sample].mean);
    groups[toneGroup(tone)].push(values[at] + (mean - samples[sample].mean) - tone);
  }
  work.checkpoint();
  const sorted = groups.map((residuals) => new Float32Array(residuals).sort());
  return sorted.map((_, group) => {
    for (let distance = 0; ; distance++) {
      if (sorted[group - distance]?.length) return sorted[group - distance];
      if (sorted[group + distance]?.length) return sorted[group + distance];
    }
  });
}

/**
 * One Gram-Schmidt step: removes the filter's projection on the guide's filter, so that their outputs are uncorrelated
 * at each pixel.
 */
export function orthogonalise(taps: Float32Array, guide: Float32Array): Float32Array {
  let dot = 0;
  let power = 0;
  for (let i = 0; i < taps.length; i++) {
    dot += taps[i] * guide[i];
    power += guide[i] * guide[i];
  }
  const slope = power > 0 ? dot / power : 0;
  return taps.map((tap, i) => tap - slope * guide[i]);
}
