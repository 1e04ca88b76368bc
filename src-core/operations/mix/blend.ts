import { z } from 'zod';
import type { BlendPlan } from '../../engines/blend';
import type { Size } from '../../numeric/box';
import { field, resultSize, tileField } from '../fields';
import { wrapOf } from '../grow/task';
import { defineOperation } from '../operation';
import { layerFields, offerToFit, TINT_PARAMETERS, treatmentsOf } from './layers';
import { mixFields, mixInputs, sharesOf } from './task';

const parameters = z.strictObject({
  ...mixFields,
  ratios: field(mixFields.ratios, {
    title: 'Ratios',
    description: 'How close the result is to each texture, as weights of any sum.',
    whenUnset: 'Equal',
    control: 'ratios',
  }),
  tile: tileField,
  layout: field(z.enum(['auto', 'first', 'overlaid']).default('auto'), {
    title: 'Layout',
    description:
      'Whose bricks, boards or stones show. Auto shows one layout at a time, and takes surface and colour from all. ' +
      "First keeps the first texture's at any shares. Overlaid lays them over each other.",
    labels: { auto: 'Auto', first: 'First', overlaid: 'Overlaid' },
  }),
  ...layerFields,
});

export const mixBlend = defineOperation({
  id: 'mix.blend',
  title: 'Blend',
  summary: 'Makes one even texture that lies between the others, as a new rock between slate and concrete.',
  inputs: mixInputs,
  canSweep: true,
  liveParameters: ['ratios', 'layout', ...TINT_PARAMETERS],
  parameters,
  async run({ textures }, settings, { seed, work }) {
    const plan = blendPlanOf(settings, textures, seed);
    const { blendTextures } = await import('../../engines/blend');
    const { picture, stack, layers } = await blendTextures(textures, plan, work);
    return { drawing: picture, liveState: stack, notices: offerToFit(layers, settings.fit) };
  },
});

export function blendPlanOf(
  { ratios, size, tile, ...settings }: z.output<typeof parameters>,
  textures: Size[],
  seed: number,
): BlendPlan {
  const shares = sharesOf(ratios, textures.length);
  const treatments = treatmentsOf(textures.length, settings);
  return { ...settings, shares, treatments, size: resultSize(size, textures[0]), wrap: wrapOf(tile), seed };
}
