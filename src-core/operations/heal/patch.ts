import { z } from 'zod';
import { field } from '../fields';
import { defineOperation } from '../operation';
import { borderSchema, healFields, healInputs, prepareHeal } from './task';
import { healTraits } from './traits';

export const healPatch = defineOperation({
  id: 'heal.patch',
  title: 'Patches',
  summary: 'Fills the hole with pieces of the picture, so that edges, planks and bricks carry on through it.',
  inputs: healInputs,
  ...healTraits,
  parameters: z.strictObject({
    quality: field(z.enum(['draft', 'good', 'best']).default('good'), {
      title: 'Quality',
      description: 'How long to look for pieces that fit. Best helps most with large holes across edges and patterns.',
      labels: { draft: 'Draft', good: 'Good', best: 'Best' },
    }),
    border: field(borderSchema, {
      title: 'Picture edges',
      description: 'Wrap carries the fill across to the opposite edge, for a texture that tiles.',
      labels: { reflect: 'Separate', wrap: 'Wrap' },
      advanced: true,
    }),
    ...healFields,
  }),
  async run(inputs, { extend, ...settings }, { seed, work }) {
    const { task, frame } = prepareHeal(inputs, extend);
    const { heal } = await import('../../engines/patchmatch');
    const { collage, fringe } = await heal(task, settings, seed, work);
    const notices =
      fringe > 0
        ? [
            `The mask cuts through a soft edge, so a faint outline stays around the fill. Make the mask ${fringe + 1} pixels wider.`,
          ]
        : [];
    return { drawing: collage, frame, notices };
  },
});
