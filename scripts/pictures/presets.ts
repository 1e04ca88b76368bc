// Draws the gallery's thumbnails beside the presets, all or those whose paths hold a word given:
// npx tsx scripts/pictures/presets.ts fractal/ ulam
import fs from 'node:fs/promises';
import { middleOf } from '#core/numeric/box';
import { crop } from '#core/image/raster';
import { convertFormat } from '#core/image/colour';
import { DEFAULT_SEED } from '#core/operations/parameters';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';
import { findPreset, presetNames } from '#main/files/presets';
import { Pool } from '#main/jobs/pool';
import { packagePath } from '#main/locations';

const SIDE = 288;
const words = process.argv.slice(2);
const pool = new Pool();

for (const task of await fs.readdir(packagePath('assets', 'presets'))) {
  for (const name of await presetNames(task)) {
    if (words.length > 0 && !words.some((word) => `${task}/${name}`.includes(word))) continue;
    const { operation, parameters, seed = DEFAULT_SEED } = (await findPreset(task, name))!;
    const { picture } = await pool.run('operate', { operation, parameters, seed, pictures: {}, masks: {} });
    const small = await resizeRaster(crop(picture, middleOf(picture)), { width: SIDE, height: SIDE });
    const { bytes } = await encodePicture(convertFormat(small, { channels: 3, depth: 8 }), 'webp', { quality: 72 });
    await fs.writeFile(packagePath('assets', 'presets', task, `${name}.webp`), bytes);
  }
}
await pool.close();
