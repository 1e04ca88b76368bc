import { z } from 'zod';
import { field } from '../fields';
import { defineOperation } from '../operation';

const amount = z.number().min(0).max(1);
const shift = z.number().min(-1).max(1).default(0);
const gain = z.number().min(0).max(3).default(1);
const step = 0.01;

export const adjustLevels = defineOperation({
  id: 'adjust.levels',
  title: 'Adjust',
  summary: "Changes a picture's levels and colour, and a material's roughness and height. No pixel moves.",
  inputs: {
    picture: { kind: 'picture', title: 'Picture', description: 'The picture or material to adjust.' },
    match: {
      kind: 'picture',
      optional: true,
      title: 'Match the colour of',
      description: 'A texture whose average colour and contrast the picture takes on, before the other changes.',
    },
  },
  ignoresSeed: true,
  parameters: z.strictObject({
    black: field(amount.default(0), { title: 'Black point', description: 'This level becomes black.', step }),
    white: field(amount.default(1), {
      title: 'White point',
      description: 'This level becomes white. Below the black point, it gives a negative.',
      step,
    }),
    midtones: field(shift, {
      title: 'Midtones',
      description: 'Darkens or lightens what lies between black and white.',
      term: 'Gamma',
      ends: ['Dark', 'Light'],
      step,
    }),
    hue: field(z.number().min(-180).max(180).default(0), {
      title: 'Hue',
      description: 'Turns every colour round the colour wheel, from red towards yellow, and keeps its brightness.',
      unit: '°',
      step: 1,
    }),
    saturation: field(gain, {
      title: 'Saturation',
      description: 'Multiplies the strength of the colours.',
      ends: ['Grey', 'Vivid'],
      step,
    }),
    tint: field(
      z
        .string()
        .regex(/^#[0-9a-f]{6}$/)
        .optional(),
      {
        title: 'Tint',
        description: 'A colour that the picture leans towards, at its own brightness.',
        whenUnset: 'None',
        control: 'colour',
      },
    ),
    roughness: field(shift, {
      title: 'Roughness',
      description: 'Is added to the roughness map.',
      ends: ['Glossy', 'Matt'],
      step,
    }),
    heightRange: field(gain, {
      title: 'Height range',
      description: 'Stretches the height map about its average. The normals steepen to match.',
      ends: ['Flat', 'Deep'],
      step,
    }),
    tintStrength: field(amount.default(0.5), {
      title: 'Tint strength',
      description: 'How far the colours go towards the tint. At 1 only the tint is left.',
      step,
      advanced: true,
    }),
    matchStrength: field(amount.default(1), {
      title: 'Match strength',
      description: 'How far the colours go towards those of the texture to match.',
      term: "Reinhard's colour transfer",
      step,
      advanced: true,
    }),
    roughnessRange: field(gain, {
      title: 'Roughness range',
      description: 'Stretches the roughness map about its average.',
      ends: ['Even', 'Varied'],
      step,
      advanced: true,
    }),
    height: field(shift, {
      title: 'Height',
      description: 'Is added to the height map.',
      ends: ['Lower', 'Higher'],
      step,
      advanced: true,
    }),
  }),
  keepsTiling: () => true,
  async run({ picture, match }, settings, { work }) {
    const { adjust } = await import('../../engines/prepare');
    const { adjusted, lacking } = await adjust(picture, match, settings, work);
    const notices = lacking.map((role) => `It has no ${role} map, so those settings change nothing.`);
    return { drawing: adjusted, notices };
  },
});
