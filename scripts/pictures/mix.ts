// Draws the pictures of docs/mix-engine.md: npx tsx scripts/pictures/mix.ts
import fs from 'node:fs/promises';
import { createRaster, paste, type Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { mixPatch } from '#core/operations/mix/patch';
import { drawSample } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const [SIDE, GAP] = [320, 6];
const [stones, moss, sand, bricks] = (['stones', 'moss', 'sand', 'bricks'] as const).map((name) => drawSample(name));

async function mix(textures: Raster[], settings: object, guide?: Raster): Promise<Raster> {
  const parameters = mixPatch.parameters.parse({ shadow: 0.4, ...settings });
  const { drawing } = await mixPatch.run({ textures, guide }, parameters, { seed: 1, work: quietWork });
  return resizeRaster(await render(drawing, quietWork), { width: SIDE, height: SIDE });
}

async function saveRow(name: string, pictures: Promise<Raster>[]): Promise<void> {
  const row = createRaster({ width: pictures.length * (SIDE + GAP) - GAP, height: SIDE }, { channels: 3, depth: 8 });
  row.samples.fill(255);
  for (const [i, picture] of pictures.entries()) paste(row, await picture, { x: i * (SIDE + GAP), y: 0 });
  const { bytes } = await encodePicture(row, 'webp', { quality: 75 });
  await fs.writeFile(new URL(`../../docs/pictures/mix-${name}.webp`, import.meta.url), bytes);
}

const ring = createRaster({ width: 128, height: 128 }, { channels: 1, depth: 8 });
ring.samples.set(ring.samples.map((_, i) => (Math.abs(Math.hypot((i % 128) - 64, (i >> 7) - 64) - 36) < 13 ? 255 : 0)));
const path = Array.from({ length: 11 }, (_, i) => ({ x: i / 10, y: 0.5 + 0.22 * Math.sin(i / 1.7) }));

await saveRow(
  'ratios',
  [25, 50, 75].map((share) => mix([stones, moss], { ratios: [100 - share, share] })),
);
await saveRow(
  'relief',
  [0, 0.2, 0.5].map((relief) => mix([bricks, moss], { ratios: [70, 30], relief })),
);
await saveRow('whole', [
  mix([bricks, sand], { ratios: [70, 30], keepWhole: true }),
  mix([stones, bricks], {}),
  mix([stones, bricks], { keepWhole: false }),
]);
await saveRow('steering', [
  mix([bricks, moss], { ratios: [70, 30], stretch: 5, direction: 90, clumpSize: 60, relief: 0.2 }),
  mix([stones, moss, sand], {
    ratios: [65, 35, 0],
    paintAdds: true,
    brushSoftness: 0.6,
    strokes: [{ texture: 3, radius: 0.08, points: path }],
  }),
  mix([stones, moss], { ratios: [55, 45] }, ring),
]);
