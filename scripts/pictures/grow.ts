// Draws the pictures of docs/grow-engine.md: npx tsx scripts/pictures/grow.ts
import fs from 'node:fs/promises';
import { changeAllMaps, type Picture } from '#core/image/picture';
import { createRaster, crop, paste, type Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { growPatch } from '#core/operations/grow/patch';
import { tilePatch } from '#core/operations/tile/patch';
import { drawSample, type SampleName } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const context = { seed: 1, work: quietWork };
const GAP = 24;

/** A part of a sample, which no longer tiles. */
const partOf = (name: SampleName): Picture =>
  changeAllMaps(drawSample(name), (raster) => crop(raster, { x: 20, y: 30, width: 400, height: 400 }));

function twoByTwo(tile: Raster): Raster {
  const sheet = createRaster({ width: 2 * tile.width, height: 2 * tile.height }, tile);
  for (const x of [0, tile.width]) for (const y of [0, tile.height]) paste(sheet, tile, { x, y });
  return sheet;
}

/** Saves two pictures side by side on white, at half size. */
async function save(name: string, left: Raster, right: Raster): Promise<void> {
  const sheet = createRaster({ width: left.width + GAP + right.width, height: right.height }, right);
  sheet.samples.fill(255);
  paste(sheet, left, { x: 0, y: 0 });
  paste(sheet, right, { x: left.width + GAP, y: 0 });
  const half = await resizeRaster(sheet, { width: sheet.width / 2, height: sheet.height / 2 });
  const { bytes } = await encodePicture(half, 'webp', { quality: 80 });
  await fs.writeFile(new URL(`../../docs/pictures/${name}.webp`, import.meta.url), bytes);
}

for (const name of ['stones', 'bricks'] as const) {
  const sample = partOf(name);
  const parameters = growPatch.parameters.parse({ size: { width: 1200, height: 700 }, tile: 'both' });
  const { drawing } = await growPatch.run({ samples: [sample] }, parameters, context);
  await save(`grow-${name}`, sample, await render(drawing, quietWork));
}

const photo = partOf('sand');
const { drawing } = await tilePatch.run({ photo }, tilePatch.parameters.parse({}), context);
await save('tile-sand', twoByTwo(photo), twoByTwo(await render(drawing, quietWork)));
