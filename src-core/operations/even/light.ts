import { z } from 'zod';
import { holdsColour } from '../../image/materials';
import { withMaps } from '../../image/picture';
import { edgesField, field } from '../fields';
import { defineOperation } from '../operation';

const amount = z.number().min(0).max(1);

export const evenLight = defineOperation({
  id: 'even.light',
  title: 'Even light',
  summary: 'Removes gradients, vignettes and colour casts, so that a texture repeats without blotches.',
  inputs: { picture: { kind: 'picture', title: 'Picture', description: 'The picture whose lighting is uneven.' } },
  ignoresSeed: true,
  parameters: z.strictObject({
    strength: field(amount.default(1), {
      title: 'Strength',
      description: 'How much of the unevenness is removed.',
      ends: ['None', 'All'],
      step: 0.01,
    }),
    featureSize: field(z.number().min(3).max(100).default(20), {
      title: 'Feature size',
      description:
        'Light and dark patches up to this share of the picture are kept. Lower it to remove smaller blotches.',
      term: 'Twice the deviation of the Gaussian window',
      unit: '%',
      step: 1,
      logarithmic: true,
    }),
    colour: field(amount.default(1), {
      title: 'Even the colour',
      description: 'How far a tint that changes across the picture is removed too. At 0 only brightness changes.',
      ends: ['Keep', 'Even'],
      step: 0.01,
    }),
    neutral: field(amount.default(0), {
      title: 'Neutralise',
      description: 'Moves the average colour towards grey, for a grey surface photographed in coloured light.',
      term: 'Grey-world white balance',
      ends: ['Keep', 'Grey'],
      step: 0.01,
      advanced: true,
    }),
    edges: edgesField('Wrap keeps a tiling picture tiling.'),
  }),
  keepsTiling: ({ edges }) => edges !== 'open',
  async run({ picture }, settings, { work }) {
    const maps = Object.entries(picture.maps ?? {});
    if (!holdsColour(picture.role)) {
      const notices = [`This is a ${picture.role} map, which holds no lighting, so it is unchanged.`];
      return { drawing: withMaps(picture, maps, picture.role), notices };
    }
    const { evenOut } = await import('../../engines/prepare');
    return { drawing: withMaps(await evenOut(picture, settings, work), maps, picture.role) };
  },
});
