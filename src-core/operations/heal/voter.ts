import { z } from 'zod';
import { field } from '../fields';
import { defineOperation, type Figure } from '../operation';
import { borderSchema, healFields, healInputs, prepareHeal } from './task';
import { healTraits } from './traits';

const whenStretchable = { parameter: 'neighbourhood', is: ['fitted', 'elliptical', 'square', 'gaussian'] };

const MEASURES = [
  { id: 'clusterProbability', title: 'Cluster probability' },
  { id: 'fractalDimension', title: 'Fractal dimension' },
  { id: 'complexity', title: 'Algorithmic complexity', unit: 'bits/px' },
] as const;

export const healVoter = defineOperation({
  id: 'heal.voter',
  title: 'Organic',
  summary: 'Lets the colours around a hole wander into it, which suits foliage, clouds, maps and scattered dropouts.',
  inputs: healInputs,
  ...healTraits,
  parameters: z.strictObject({
    radius: field(z.number().min(1).max(64).optional(), {
      title: 'Scatter',
      description: 'How far a colour jumps at a time. Low gives large clumps, and high a fine speckle.',
      term: 'Neighbourhood radius r',
      whenUnset: 'Auto',
      unit: 'px',
      step: 0.1,
      logarithmic: true,
    }),
    clumps: field(z.enum(['auto', 'colour', 'texture']).default('auto'), {
      title: 'Clumps',
      description:
        'Each clump is one colour of the rim, or the texture there. Auto gives texture to wide holes in rough photos.',
      term: "What an opinion carries. Sprott's carry a colour",
      labels: { auto: 'Auto', colour: 'Flat colour', texture: 'Texture' },
    }),
    neighbourhood: field(z.enum(['fitted', 'round', 'square', 'elliptical', 'gaussian']).default('fitted'), {
      title: 'Shape',
      description: 'Where a pixel looks for a colour. Fitted follows the grain, stripes and repeats around each hole.',
      term: 'Neighbourhood',
      labels: { fitted: 'Fitted', round: 'Round', square: 'Square', elliptical: 'Oval', gaussian: 'Soft (Gaussian)' },
      advanced: true,
    }),
    stretch: field(z.number().min(1).max(32).optional(), {
      title: 'Stretch',
      description:
        'Draws the clumps out into streaks. Left alone, it follows the photo for the fitted and oval shapes.',
      term: 'Anisotropy: length over width of the neighbourhood',
      whenUnset: 'Auto',
      step: 0.1,
      logarithmic: true,
      onlyWhen: whenStretchable,
      advanced: true,
    }),
    direction: field(z.number().min(-180).max(180).optional(), {
      title: 'Direction',
      description: 'Which way the streaks run, anticlockwise: 0 is across, and 45 rises to the right.',
      term: 'Angle of the long axis',
      whenUnset: 'Auto',
      unit: '°',
      step: 1,
      onlyWhen: whenStretchable,
      advanced: true,
    }),
    update: field(z.enum(['asynchronous', 'synchronous']).default('asynchronous'), {
      title: 'Pixels change',
      description: 'All at once gives a finer speckle, and a woven look at the lowest scatter.',
      term: 'Asynchronous or synchronous updates',
      labels: { asynchronous: 'One by one', synchronous: 'All at once' },
      advanced: true,
    }),
    border: field(borderSchema, {
      title: 'Picture edges',
      description:
        'Wrap lets colours cross to the opposite edge, for a texture that tiles. A panorama wraps only across.',
      term: 'Reflecting or periodic boundary',
      labels: { reflect: 'Mirror', wrap: 'Wrap', horizontal: 'Wrap across', vertical: 'Wrap down' },
      advanced: true,
    }),
    ...healFields,
  }),
  async run(inputs, { extend, ...settings }, { seed, work }) {
    const { task, frame } = prepareHeal(inputs, extend);
    const { healByVoting } = await import('../../engines/voter');
    const fill = healByVoting(task, settings, seed, work);
    const measured = MEASURES.map((figure) => ({ ...figure, value: fill[figure.id], parts: ['Known', 'Filled'] }));
    const figures: Figure[] = [
      { id: 'radius', title: 'Scatter', value: fill.radius, unit: 'px' },
      ...measured.filter(({ value }) => value.every(Number.isFinite)),
    ];
    return { drawing: fill.collage, figures, frame, auto: { stretch: 1, direction: 0, ...fill.anisotropy } };
  },
});
