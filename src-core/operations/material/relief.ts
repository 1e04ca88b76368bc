import { z } from 'zod';
import { edgesField, field } from '../fields';
import { defineOperation } from '../operation';

export const MAX_MARKS = 16;

const amount = z.number().min(0).max(1);
const place = z.strictObject({ x: z.number().min(0), y: z.number().min(0) });

function marksField(title: string, description: string) {
  return field(z.array(place).max(MAX_MARKS).optional(), { title, description, unit: 'px', control: 'places' });
}

export const materialRelief = defineOperation({
  id: 'material.relief',
  title: 'Material',
  summary: 'Guesses height, normal, occlusion and roughness maps from a picture. Maps that it has already are kept.',
  inputs: {
    picture: { kind: 'picture', title: 'Picture', description: 'A surface, evenly lit and seen from the front.' },
  },
  ignoresSeed: true,
  parameters: z.strictObject({
    bumpiness: field(amount.default(0.5), {
      title: 'Bumpiness',
      description: 'How steep the normals are, and how dark the occlusion is.',
      ends: ['Flat', 'Deep'],
      step: 0.01,
    }),
    grain: field(amount.default(0.4), {
      title: 'Grain',
      description: 'How much of the fine detail becomes height.',
      ends: ['Smooth', 'Gritty'],
      step: 0.01,
    }),
    featureSize: field(z.number().min(2).max(128).optional(), {
      title: 'Feature size',
      description: 'The width of a bump. Lower it if dark bricks sink, and raise it for rounder stones.',
      unit: 'px',
      whenUnset: 'Auto',
      step: 1,
      logarithmic: true,
    }),
    hollows: field(z.enum(['auto', 'dark', 'light']).default('auto'), {
      title: 'Hollows',
      description: 'Which parts lie low. Auto takes a network of joints in any colour, and otherwise the dark parts.',
      labels: { auto: 'Auto', dark: 'Dark', light: 'Light' },
    }),
    joints: field(amount.optional(), {
      title: 'Joints',
      description: 'How far the bricks or stones that are found stand on flat tops above their joints.',
      whenUnset: 'Auto',
      step: 0.01,
      advanced: true,
    }),
    low: marksField('Low places', 'Places whose colour lies low, such as mortar. Marks overrule Hollows.'),
    high: marksField('High places', 'Places whose colour stands high, such as the face of a brick.'),
    roughness: field(amount.default(0.75), {
      title: 'Roughness',
      description: 'The average of the roughness map. Hollows are rougher than tops.',
      ends: ['Glossy', 'Matt'],
      step: 0.01,
    }),
    normals: field(z.enum(['opengl', 'directx']).default('opengl'), {
      title: 'Normals',
      description: 'Green points up for Blender, Godot and Unity (OpenGL), and down for Unreal (DirectX).',
      labels: { opengl: 'OpenGL', directx: 'DirectX' },
    }),
    edges: edgesField('Wrap makes the maps tile as the picture does.'),
  }),
  keepsTiling: ({ edges }) => edges !== 'open',
  async run({ picture }, settings, { work }) {
    const { completeMaterial } = await import('../../engines/relief');
    const kept = Object.keys(picture.maps ?? {});
    const notices = kept.length > 0 ? [`The maps that it had are unchanged: ${kept.join(', ')}.`] : [];
    const { material, featureSize } = await completeMaterial(picture, settings, work);
    return { drawing: material, notices, auto: { featureSize } };
  },
});
