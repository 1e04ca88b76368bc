// Draws the pictures of docs/papers/craiu-lee.md: npx tsx scripts/pictures/craiu-lee.ts
import fs from 'node:fs/promises';
import type { Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { growLearned } from '#core/operations/grow/learned';
import { drawSample } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const LOOKS = { two: { look: 'flat', colours: 2 }, eight: { look: 'flat' }, dressed: {} };

async function save(name: string, raster: Raster): Promise<void> {
  const { bytes } = await encodePicture(await resizeRaster(raster, { width: 256, height: 256 }), 'webp', {
    quality: 80,
  });
  await fs.writeFile(new URL(`../../docs/pictures/craiu-lee-${name}.webp`, import.meta.url), bytes);
}

const sample = drawSample('stones');
await save('sample', sample);
for (const [name, settings] of Object.entries(LOOKS)) {
  const context = { seed: 1, work: quietWork };
  const { drawing } = await growLearned.run({ samples: [sample] }, growLearned.parameters.parse(settings), context);
  await save(name, await render(drawing, quietWork));
}
