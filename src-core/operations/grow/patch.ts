import { z } from 'zod';
import { tileField } from '../fields';
import { resultSize } from '../mix/task';
import { defineOperation } from '../operation';
import { chosenSamples, growFields, growInputs } from './task';

export const growPatch = defineOperation({
  id: 'grow.patch',
  title: 'Patches',
  summary: 'Joins large pieces of the sample where they fit, so that stones, leaves and bricks stay whole.',
  inputs: growInputs,
  parameters: z.strictObject({ ...growFields, tile: tileField }),
  async run({ samples }, { size, region, tile }, { seed, work }) {
    const { growPatches } = await import('../../patch/grow/grow');
    const wrap = { x: tile === 'both' || tile === 'horizontal', y: tile === 'both' || tile === 'vertical' };
    const options = { size: resultSize(size, samples[0]), wrap, seed };
    return { drawing: await growPatches(chosenSamples(samples, region), options, work) };
  },
});
