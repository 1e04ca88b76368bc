import { z } from 'zod';
import { field, sizeField } from '../fields';
import { defineOperation } from '../operation';

const corner = z.strictObject({ x: z.number(), y: z.number() });

export const rectifyCorners = defineOperation({
  id: 'rectify.corners',
  title: 'Straighten',
  summary: 'Shows a rectangle that was photographed at an angle as if from straight ahead.',
  inputs: { picture: { kind: 'picture', title: 'Picture', description: 'The picture to straighten.' } },
  ignoresSeed: true,
  parameters: z.strictObject({
    corners: field(z.array(corner).length(4).optional(), {
      title: 'Corners',
      description:
        'The corners of something that is a rectangle in reality: top left, top right, bottom right, bottom left.',
      whenUnset: "The picture's own",
      unit: 'px',
      control: 'corners',
    }),
    size: field(sizeField.unwrap().optional(), {
      title: 'Size',
      description: 'The size of the result. Left alone, its proportions are worked out from the perspective.',
      whenUnset: 'True proportions',
      unit: 'px',
      control: 'size',
    }),
  }),
  async run({ picture }, { corners, size }, { work }) {
    const { rectify } = await import('../../engines/prepare');
    const { straightened, leavesPicture } = await rectify(picture, corners, size, work);
    const notices = leavesPicture
      ? ['A corner lies outside the picture. What is missing there is a mirror image.']
      : [];
    return { drawing: straightened, notices };
  },
});
