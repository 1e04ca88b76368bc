import type { Size } from '../image/box';
import { commonFormat } from '../image/colour';
import { normalise } from '../image/normals';
import { isNormalMap, withMaps, type Picture } from '../image/picture';
import { colourChannels, createRaster, whiteOf, type Raster } from '../image/raster';
import { stage, type Work } from '../work/work';
import { readChannel, visiblePart } from './channels';
import { designFilters } from './filters';
import { createSheet, filterSheet, type Tile } from './noise';
import { writeTones } from './tones';

export interface SpectralTask {
  size: Size;
  tile: Tile;
  matchTones: boolean;
  seed: number;
}

/** Yaroslavsky's LF and LF-PWN models, fitted to the samples. It grows every map that all of them have. */
export async function growFromSpectrum(samples: Picture[], task: SpectralTask, work: Work): Promise<Picture> {
  const visible = samples.map((sample, i) => {
    work.checkpoint();
    return visiblePart(sample, samples.length > 1 ? `Sample ${i + 1}` : 'The sample');
  });
  const lead = planMap(samples[0].role, samples, task.size);
  const maps = Object.keys(samples[0].maps ?? {}).flatMap((role) => {
    const rasters = samples.flatMap((sample) => sample.maps?.[role] ?? []);
    return rasters.length === samples.length ? [{ ...planMap(role, rasters, task.size), role }] : [];
  });
  const outputs = [lead, ...maps].flatMap(({ rasters, target, indices }) =>
    indices.map((index) => {
      const channels = rasters.map((raster, i) => {
        work.checkpoint();
        return readChannel(raster, visible[i], target, index);
      });
      return { target, index, channels };
    }),
  );

  const filters = designFilters(
    outputs.map(({ channels }) => channels),
    task.size,
    stage(work, 0, 0.1),
  );
  const sheet = createSheet(task.size, filters, task.tile, task.seed);
  for (const [i, { target, index, channels }] of outputs.entries()) {
    const share = stage(stage(work, 0.1, 1), i / outputs.length, (i + 1) / outputs.length);
    // A flat channel has one tone, whatever noise the sheet holds.
    if (channels.some(({ deviation }) => deviation > 0))
      await filterSheet(sheet, filters.taps[i], filters, stage(share, 0, 0.7));
    writeTones(sheet.values, channels, task.matchTones, target, index, stage(share, 0.7, 1));
  }
  for (const { role, target } of [lead, ...maps]) if (holdsVectors(role, target)) completeNormals(target, work);
  return withMaps(
    lead.target,
    maps.map(({ role, target }) => [role, target]),
    lead.role,
  );
}

function planMap(role: string | undefined, rasters: Raster[], size: Size) {
  const format = commonFormat(rasters);
  const profile = rasters.find(
    (raster) => raster.profile && colourChannels(raster) === colourChannels(format),
  )?.profile;
  const target = createRaster(size, { ...format, profile });
  const indices = [0, 1, 2, 3].slice(0, format.channels).filter((index) => index !== 2 || !holdsVectors(role, target));
  return { role, rasters, target, indices };
}

function holdsVectors(role: string | undefined, raster: Raster): boolean {
  return isNormalMap(role) && colourChannels(raster) === 3;
}

/** Only the lean of a normal is filtered. Blue is what its unit length leaves. */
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
