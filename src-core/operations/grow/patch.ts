import { z } from 'zod';
import type { Grown } from '../../engines/quilting/grow';
import { DEFAULT_PATCH_SIZE } from '../../engines/quilting/scale';
import { field, resultSize, tileField } from '../fields';
import { defineOperation } from '../operation';
import { chosenSamples, growFields, growInputs, wrapOf } from './task';

export const growPatch = defineOperation({
  id: 'grow.patch',
  title: 'Patches',
  summary: 'Joins large pieces of the sample where they fit, so that stones, leaves and bricks stay whole.',
  inputs: growInputs,
  parameters: z.strictObject({
    ...growFields,
    tile: tileField,
    pieceSize: field(z.int().min(10).max(50).default(DEFAULT_PATCH_SIZE), {
      title: 'Piece size',
      description: 'Large pieces keep large shapes whole. Small ones make it harder to spot what repeats.',
      unit: '%',
      step: 1,
    }),
    turns: field(z.enum(['none', 'mirror', 'flip', 'any']).default('none'), {
      title: 'Turn pieces',
      description: 'Gives more variety. It suits evenly lit samples, as shadows turn with the pieces.',
      labels: { none: 'No', mirror: 'Mirror left and right', flip: 'Mirror both ways', any: 'Mirror and rotate' },
    }),
    straighten: field(z.boolean().default(true), {
      title: 'Straight courses',
      description: 'Keeps rows of bricks or tiles level, and stretches them a little so that whole ones fit a tile.',
      advanced: true,
    }),
    smooth: field(z.boolean().default(true), {
      title: 'Smooth joins',
      description: 'Evens out the tone across the joins between pieces. Turn it off to keep the colours of pixel art.',
      term: 'gradient-domain correction',
      advanced: true,
    }),
  }),
  async run({ samples }, { size, region, tile, pieceSize, turns, straighten, smooth }, { seed, work }) {
    const { growPatches } = await import('../../engines/quilting');
    const options = {
      size: resultSize(size, samples[0]),
      wrap: wrapOf(tile),
      seed,
      patchSize: pieceSize,
      orientations: turns,
      straighten,
      smooth,
    };
    const grown = await growPatches(chosenSamples(samples, region), options, work);
    return { drawing: grown, notices: noticesOf(grown) };
  },
});

function noticesOf({ stretch, isLevelled, isCutOut }: Grown): string[] {
  const sizes = [
    ...describeStretch(stretch.x, 'narrower', 'wider'),
    ...describeStretch(stretch.y, 'shorter', 'taller'),
  ];
  const changes = [...(isLevelled ? ['levelled'] : []), ...(sizes.length > 0 ? [`made ${sizes.join(' and ')}`] : [])];
  return [
    ...(changes.length > 0 ? [`To keep its courses straight, the sample was ${changes.join(', and ')}.`] : []),
    ...(isCutOut ? ['The transparent part of the sample was left out.'] : []),
  ];
}

function describeStretch(scale: number, less: string, more: string): string[] {
  const percent = Math.round(100 * Math.abs(scale - 1));
  return percent > 0 ? [`${percent}% ${scale < 1 ? less : more}`] : [];
}
