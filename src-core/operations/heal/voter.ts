import { z } from 'zod';
import { field } from '../fields';
import { defineOperation } from '../operation';
import { healFields, healInputs, prepareHeal } from './task';

export const healVoter = defineOperation({
  id: 'heal.voter',
  title: 'Organic',
  summary: 'Lets the colours around a hole wander into it, which suits foliage, clouds, maps and scattered dropouts.',
  inputs: healInputs,
  parameters: z.strictObject({
    radius: field(z.number().min(1).max(64).optional(), {
      title: 'Scatter',
      description: 'How far a colour jumps at a time. Low gives large clumps, and high a fine grain.',
      term: 'Neighbourhood radius r',
      whenUnset: 'Auto',
      unit: 'px',
      step: 0.1,
      logarithmic: true,
    }),
    ...healFields,
  }),
  async run(inputs, { extend, radius = 1.5 }, { seed, work }) {
    const { task, frame } = prepareHeal(inputs, extend);
    const { healByVoting } = await import('../../voter/heal');
    return { ...healByVoting(task, radius, seed, work), frame };
  },
});
