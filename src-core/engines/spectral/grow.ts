import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { normalise } from '../../image/normals';
import { withMaps, type Picture } from '../../image/picture';
import { whiteOf, type Raster } from '../../image/raster';
import { subtask, type Work } from '../../runtime/work';
import { designFilters } from './filters';
import { createSheet, filterSheet } from './noise';
import { areTwins, holdsVectors, planMaps } from './plan';
import { independentPart } from './tints';
import { copyTones, matchTints, matchTones, scaleTones, type Output } from './tones';

interface SpectralTask {
  size: Size;
  wrap: Wrap;
  matchTones: boolean;
  seed: number;
}

/** Yaroslavsky's LF and LF-PWN models, fitted to the samples. One channel is made at a time, to bound the memory. */
export async function growFromSpectrum(samples: Picture[], task: SpectralTask, work: Work): Promise<Picture> {
  const maps = planMaps(samples, task.size, work);
  const outputs = maps.flatMap((map) => map.outputs);
  const filters = designFilters(
    outputs.map((output) => output.samples),
    task.size,
    subtask(work, 0, 0.1),
  );
  const tapsOf = (output: Output) => filters.taps[outputs.indexOf(output)];
  const sheet = createSheet(task.size, filters, task.wrap, task.seed);

  for (const [i, output] of outputs.entries()) {
    const share = subtask(subtask(work, 0.1, 1), i / outputs.length, (i + 1) / outputs.length);
    const twin = outputs.slice(0, i).find((earlier) => areTwins(earlier, output));
    if (twin) {
      copyTones(twin, output, share);
      continue;
    }
    // A flat channel has one tone, whatever noise the sheet holds.
    const varies = output.samples.some(({ deviation }) => deviation > 0);
    const guide = task.matchTones && varies ? output.guide : undefined;
    const taps = guide ? independentPart(tapsOf(output), tapsOf(guide)) : tapsOf(output);
    if (varies) await filterSheet(sheet, taps, filters, subtask(share, 0, 0.7));
    if (guide) matchTints(sheet.values, output, guide, subtask(share, 0.7, 1));
    else (task.matchTones ? matchTones : scaleTones)(sheet.values, output, subtask(share, 0.7, 1));
  }

  for (const map of maps) if (holdsVectors(map)) completeNormals(map.target, work);
  const [lead, ...others] = maps;
  return withMaps(
    lead.target,
    others.map(({ role, target }) => [role!, target]),
    lead.role,
  );
}

/** Makes blue what a unit length leaves. */
function completeNormals(normals: Raster, work: Work): void {
  const half = whiteOf(normals) / 2;
  const length = normals.width * normals.channels;
  for (let y = 0; y < normals.height; y++) {
    work.checkpoint();
    const samples = normals.samples.subarray(y * length, (y + 1) * length);
    for (let at = 0; at < length; at += normals.channels) {
      const left = half * half - (samples[at] - half) ** 2 - (samples[at + 1] - half) ** 2;
      samples[at + 2] = half + Math.sqrt(Math.max(0, left)) + (normals.depth === 32 ? 0 : 0.5);
    }
    normalise({ ...normals, height: 1, samples });
  }
}
