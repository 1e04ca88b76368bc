import { z } from 'zod';
import { measureShares } from '../../image/source-map';
import { defineOperation } from '../operation';
import { runUniversal, universalFields } from '../universal';
import { resultSize } from '../fields';
import { mixFields, mixInputs, sharesFigure, sharesOf } from './task';
import { mixTraits } from './traits';

export const mixUniversal = defineOperation({
  id: 'mix.universal',
  title: 'Shuffle',
  summary: 'Shuffles pieces of the textures together, which suits grainy ones such as gravel, moss and sand.',
  inputs: mixInputs,
  ...mixTraits,
  parameters: z.strictObject({ ...mixFields, ...universalFields }),
  async run({ textures }, { ratios, size, ...options }, { seed, work }) {
    const weights = sharesOf(ratios, textures.length);
    const task = { textures, weights, alike: false, size: resultSize(size, textures[0]), seed };
    const outcome = await runUniversal(task, options, work);
    const shares = measureShares(outcome.drawing.map, textures.length);
    return { ...outcome, figures: [sharesFigure(shares), ...outcome.figures] };
  },
});
