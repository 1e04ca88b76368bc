// Draws the pictures of docs/papers/brown.md and prints their entropies: npx tsx scripts/pictures/brown-ladder.ts
import fs from 'node:fs/promises';
import type { Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { growUniversal } from '#core/operations/grow/universal';
import { mixUniversal } from '#core/operations/mix/universal';
import type { Outcome } from '#core/operations/operation';
import { drawSample, type SampleName } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';
import { resizeRaster } from '#core/image/resize';

const BASIC = { quantizer: 'none', vectorSize: 1, predictor: false, context: false, layout: 'scan', smooth: false };

/** Each rung changes the one before it. The lengths are the thesis's. */
const RUNGS = {
  basic: BASIC,
  quantized: { quantizer: 'adaptive', vectorSize: 8, phraseLength: 128 },
  predictor: { predictor: true },
  context: { context: true, contextDepth: 6 },
  directions: { layout: 'directions' },
  smoothed: { smooth: true, evenTone: false },
};

const context = { seed: 1, work: quietWork };
const small = (name: SampleName) => resizeRaster(drawSample(name), { width: 256, height: 256 });

async function save(name: string, raster: Raster): Promise<void> {
  const { bytes } = await encodePicture(raster, 'webp', { quality: 80 });
  await fs.writeFile(new URL(`../../docs/pictures/brown-${name}.webp`, import.meta.url), bytes);
}

async function show(name: string, { drawing, figures = [] }: Outcome): Promise<void> {
  await save(name, await render(drawing, quietWork));
  const { value, upperBound } = figures.find(({ id }) => id === 'entropy')!;
  console.log(`${name}: ${upperBound ? 'at most ' : ''}${Math.round(Number(value)).toLocaleString('en')} bits`);
}

const sample = await small('sand');
const grow = (settings: object) =>
  growUniversal.run({ samples: [sample] }, growUniversal.parameters.parse(settings), context);

await save('sample', sample);
let settings = {};
for (const [name, changes] of Object.entries(RUNGS))
  await show(name, await grow((settings = { ...settings, ...changes })));
await show('default', await grow({}));
const mixture = mixUniversal.parameters.parse({ ratios: [70, 30] });
await show('mixed', await mixUniversal.run({ textures: [sample, await small('moss')] }, mixture, context));
