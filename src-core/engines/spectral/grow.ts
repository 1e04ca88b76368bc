// Grows by spectral synthesis: Yaroslavsky's LF (linear filter) and LF-PWN (linear filter, then point-wise
// nonlinearity) models, fitted to the samples.
//
// 1. `designFilters` makes an impulse response for each channel, which has the samples' power spectrum.
// 2. `filterNoise` convolves it with white noise, by FFT. All channels use the same noise, so they stay correlated.
// 3. The result is given the samples' mean and deviation (LF), or their histogram (LF-PWN): see tones.ts.
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { normalise } from '../../image/normals';
import { withMaps, type Picture } from '../../image/picture';
import { whiteOf, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { designFilters } from './filters';
import { createNoiseField, filterNoise } from './noise';
import { areIdentical, holdsVectors, planMaps } from './plan';
import { orthogonalise } from './residuals';
import { copyChannel, matchConditionalHistogram, matchHistogram, matchMoments, type OutputChannel } from './tones';

interface SpectralTask {
  size: Size;
  wrap: Wrap;
  matchTones: boolean;
  seed: number;
}

/** One channel is made at a time, to bound the memory. */
export async function growFromSpectrum(samples: Picture[], task: SpectralTask, work: Work): Promise<Picture> {
  const maps = planMaps(samples, task.size, work);
  const outputs = maps.flatMap((map) => map.outputs);
  const filters = designFilters(
    outputs.map((output) => output.samples),
    task.size,
    subtask(work, 0, 0.1),
  );
  const tapsOf = (output: OutputChannel) => filters.taps[outputs.indexOf(output)];
  const field = createNoiseField(task.size, filters, task.wrap, task.seed);

  for (const [i, output] of outputs.entries()) {
    const channelWork = subtask(subtask(work, 0.1, 1), i / outputs.length, (i + 1) / outputs.length);
    const identical = outputs.slice(0, i).find((earlier) => areIdentical(earlier, output));
    if (identical) {
      copyChannel(identical, output, channelWork);
      continue;
    }
    // A flat channel has one tone, whatever the noise is.
    const varies = output.samples.some(({ deviation }) => deviation > 0);
    const guide = task.matchTones && varies ? output.guide : undefined;
    const taps = guide ? orthogonalise(tapsOf(output), tapsOf(guide)) : tapsOf(output);
    if (varies) await filterNoise(field, taps, filters, subtask(channelWork, 0, 0.7));
    if (guide) matchConditionalHistogram(field.values, output, guide, subtask(channelWork, 0.7, 1));
    else (task.matchTones ? matchHistogram : matchMoments)(field.values, output, subtask(channelWork, 0.7, 1));
  }

  for (const map of maps) if (holdsVectors(map)) completeNormals(map.target, work);
  const [lead, ...others] = maps;
  return withMaps(
    lead.target,
    others.map(({ role, target }) => [role!, target]),
    lead.role,
  );
}

/** Sets z, in blue, so that each normal has unit length. */
function completeNormals(normals: Raster, work: Work): void {
  const half = whiteOf(normals) / 2;
  const length = normals.width * normals.channels;
  for (let y = 0; y < normals.height; y++) {
    work.checkpoint();
    const samples = normals.samples.subarray(y * length, (y + 1) * length);
    for (let at = 0; at < length; at += normals.channels) {
      const zSquared = half * half - (samples[at] - half) ** 2 - (samples[at + 1] - half) ** 2;
      samples[at + 2] = half + Math.sqrt(Math.max(0, zSquared)) + (normals.depth === 32 ? 0 : 0.5);
    }
    normalise({ ...normals, height: 1, samples });
  }
}
