import { z } from 'zod';
import { resultSize } from '../fields';
import { defineOperation } from '../operation';
import { runUniversal, universalFields } from '../universal';
import { chosenSamples, growFields, growInputs } from './task';

export const growUniversal = defineOperation({
  id: 'grow.universal',
  title: 'Shuffle',
  summary: 'Shuffles pieces of the sample, which suits grainy textures such as gravel, moss and sand.',
  inputs: growInputs,
  parameters: z.strictObject({ ...growFields, ...universalFields }),
  async run({ samples }, { size, region, ...options }, { seed, work }) {
    const textures = chosenSamples(samples, region);
    const weights = textures.map(({ width, height }) => width * height);
    return runUniversal({ textures, weights, alike: true, size: resultSize(size, samples[0]), seed }, options, work);
  },
});
