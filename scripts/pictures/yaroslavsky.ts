// Draws the pictures of docs/papers/yaroslavsky.md: npx tsx scripts/pictures/yaroslavsky.ts
import fs from 'node:fs/promises';
import type { Raster } from '#core/image/raster';
import { drawSample } from '#core/generators/samples/index';
import { growFromSpectrum } from '#core/engines/spectral/grow';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const size = { width: 256, height: 256 };

async function save(name: string, raster: Raster): Promise<void> {
  const { bytes } = await encodePicture(raster, 'webp', { quality: 80 });
  await fs.writeFile(new URL(`../../docs/pictures/yaroslavsky-${name}.webp`, import.meta.url), bytes);
}

for (const name of ['moss', 'bricks'] as const) {
  const sample = await resizeRaster(drawSample(name), size);
  const grow = (matchTones: boolean) =>
    growFromSpectrum([sample], { size, wrap: { x: true, y: true }, matchTones, seed: 1 }, quietWork);
  await save(name, sample);
  await save(`${name}-filtered`, await grow(false));
  await save(`${name}-matched`, await grow(true));
}
