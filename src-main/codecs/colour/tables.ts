import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertFormat } from '#core/image/colour';
import { createRaster, hasAlpha, type Raster } from '#core/image/raster';
import { pixelsOf } from '../read/pixels';
import { toSharp } from '../write/with-sharp';
import { profileChannels } from './icc';
import { copyAlpha } from './transform';

/** Fills `target` through the Little CMS in sharp, for profiles that have only look-up tables (LUTs). Floats clip. */
export async function transformByTables(source: Raster, from: Uint8Array, target: Raster, to: Uint8Array) {
  const depth = source.depth === 8 ? 8 : 16;
  const colours = { ...convertFormat(source, { channels: profileChannels(from) ?? 3, depth }), profile: from };
  // sharp takes a target profile only by its path.
  const folder = await mkdtemp(join(tmpdir(), 'mottle-'));
  try {
    const path = join(folder, 'target.icc');
    await writeFile(path, to);
    const { samples, channels } = await pixelsOf((await toSharp(colours)).withIccProfile(path), depth);
    const converted = createRaster(source, { channels: channels < 3 ? 1 : 3, depth });
    converted.samples.set(samples);
    target.samples.set(convertFormat(converted, target).samples);
    if (hasAlpha(source)) copyAlpha(source, target);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
