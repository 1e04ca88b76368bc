import { hash } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import { average, type Channel } from './channels';

const GROUPS = 512;

/** The levels of 8 bits, and above white 32 to each doubling. */
export function toneGroup(tone: number): number {
  return tone <= 1 ? Math.max(0, (255 * tone + 0.5) | 0) : Math.min(GROUPS - 1, (255 + 32 * Math.log2(tone)) | 0);
}

/**
 * For each group of the guide's tones, how far the channel lies above the guide in the pixels that have such a tone,
 * in rising order. Samples are first moved to their common mean, and each counts alike, whatever its size.
 */
export function tintsByTone(samples: Channel[], guides: Channel[], work: Work): Float32Array[] {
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
  const sorted = groups.map((tints) => new Float32Array(tints).sort());
  return sorted.map((_, group) => {
    for (let distance = 0; ; distance++) {
      if (sorted[group - distance]?.length) return sorted[group - distance];
      if (sorted[group + distance]?.length) return sorted[group + distance];
    }
  });
}

/** The part of a filter whose noise, pixel by pixel, is independent of that which the guide's filter makes. */
export function independentPart(taps: Float32Array, guide: Float32Array): Float32Array {
  let shared = 0;
  let power = 0;
  for (let i = 0; i < taps.length; i++) {
    shared += taps[i] * guide[i];
    power += guide[i] * guide[i];
  }
  const slope = power > 0 ? shared / power : 0;
  return taps.map((tap, i) => tap - slope * guide[i]);
}
