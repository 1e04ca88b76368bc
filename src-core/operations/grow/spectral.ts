import { z } from 'zod';
import { field, resultSize, tileField } from '../fields';
import { defineOperation } from '../operation';
import { chosenSamples, growFields, growInputs, wrapOf } from './task';

export const growSpectral = defineOperation({
  id: 'grow.spectral',
  title: 'Grain',
  summary: "Makes new noise with the sample's grain and colours, which suits concrete, paper, cloth, wood and sand.",
  inputs: growInputs,
  parameters: z.strictObject({
    ...growFields,
    tile: tileField,
    matchTones: field(z.boolean().default(true), {
      title: 'Match tones',
      description:
        "Keeps to the sample's own colours, and its share of darks and lights. Without it, other colours can appear.",
      term: 'Histogram matching: the LF-PWN model, rather than the LF model',
    }),
  }),
  async run({ samples }, { size, region, tile, matchTones }, { seed, work }) {
    const { growFromSpectrum } = await import('../../engines/spectral');
    const task = { size: resultSize(size, samples[0]), wrap: wrapOf(tile), matchTones, seed };
    return { drawing: await growFromSpectrum(chosenSamples(samples, region), task, work) };
  },
});
