import { z } from 'zod';
import { formatSize, sameSize, wholeOf } from '../../numeric/box';
import { withMaps } from '../../image/picture';
import { boxSchema, field } from '../fields';
import { cutOut } from '../grow/task';
import { defineOperation } from '../operation';

export const cropBox = defineOperation({
  id: 'crop.box',
  title: 'Crop',
  summary: 'Keeps a rectangle of the picture, pixel for pixel.',
  inputs: { picture: { kind: 'picture', title: 'Picture', description: 'The picture to crop.' } },
  ignoresSeed: true,
  parameters: z.strictObject({
    region: field(boxSchema.optional(), {
      title: 'Part to keep',
      description: 'The rectangle to keep, from its top left corner.',
      whenUnset: 'All of it',
      unit: 'px',
      control: 'region',
    }),
  }),
  async run({ picture }, { region = wholeOf(picture) }) {
    const part = cutOut(picture, region);
    const notices = sameSize(part, region)
      ? []
      : [`The region runs past the edge of the ${formatSize(picture)} picture, so the result is ${formatSize(part)}.`];
    // Without the input's key, which a result must not carry.
    return { drawing: withMaps(part, Object.entries(part.maps ?? {}), part.role), notices };
  },
});
