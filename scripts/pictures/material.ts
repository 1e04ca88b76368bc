// Draws the picture of docs/material.md: npx tsx scripts/pictures/material.ts
import fs from 'node:fs/promises';
import { convertFormat } from '#core/image/colour';
import { withMaps } from '#core/image/picture';
import { createRaster, paste } from '#core/image/raster';
import { materialRelief } from '#core/operations/material/relief';
import { completeMaterial } from '#core/engines/relief/material';
import { drawSample } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const [SIDE, GAP] = [220, 8];
const FORMAT = { channels: 3, depth: 8 } as const;

const colours = withMaps(drawSample('stones'), []);
const { maps = {} } = await completeMaterial(colours, materialRelief.parameters.parse({}), quietWork);
const sheet = createRaster({ width: 4 * SIDE + 3 * GAP, height: SIDE }, FORMAT);
sheet.samples.fill(255);
for (const [i, raster] of [colours, maps.height, maps.normal, maps.ao].entries()) {
  const small = await resizeRaster(convertFormat(raster, FORMAT), { width: SIDE, height: SIDE });
  paste(sheet, small, { x: i * (SIDE + GAP), y: 0 });
}
const { bytes } = await encodePicture(sheet, 'webp', { quality: 80 });
await fs.writeFile(new URL('../../docs/pictures/material.webp', import.meta.url), bytes);
