import { z } from 'zod';
import { wholeOf } from '../../numeric/box';
import { field, paletteField } from '../fields';
import { wrapOf } from '../grow/task';
import { defineOperation } from '../operation';

export const tilePatch = defineOperation({
  id: 'tile.patch',
  title: 'Patches',
  summary: 'Covers the edges with pieces from elsewhere in the photo, and keeps its middle.',
  inputs: { photo: { kind: 'picture', title: 'Photo', description: 'The photo to make seamless.' } },
  parameters: z.strictObject({
    tile: field(z.enum(['both', 'horizontal', 'vertical']).default('both'), {
      title: 'Tile',
      description: 'The directions in which the result repeats without a seam.',
      labels: { both: 'Both ways', horizontal: 'Across', vertical: 'Down' },
    }),
    keep: field(z.int().min(20).max(90).default(50), {
      title: 'Keep the middle',
      description: 'How much of the width and height stays exactly as it is. Less gives more room to hide the seam.',
      unit: '%',
      step: 1,
    }),
    straighten: field(z.boolean().default(true), {
      title: 'Straight courses',
      description: 'Stretches the borders a little, so that rows of bricks or tiles meet across the edge.',
      advanced: true,
    }),
    palette: paletteField,
  }),
  async run({ photo }, { tile, keep, straighten }, { seed, work }) {
    const { tilePhoto } = await import('../../engines/quilting');
    const drawing = await tilePhoto(photo, { wrap: wrapOf(tile), seed, keep: keep / 100, straighten }, work);
    return { drawing, frame: wholeOf(photo) };
  },
});
