// What Clumps and Blend have in common: each texture first becomes a layer that covers the result.
import { z } from 'zod';
import type { Layer, Treatment } from '../../engines/clumps';
import { UsageError } from '../../runtime/errors';
import { field } from '../fields';
import { MAX_TEXTURES } from './task';

export const perTexture = (min: number, max: number) =>
  z.array(z.number().min(min).max(max)).max(MAX_TEXTURES).default([]);

export const layerFields = {
  scales: field(perTexture(0.125, 4), {
    title: 'Scale',
    description: "The size of each texture's features, against its sample.",
    control: 'perPicture',
    each: 1,
    step: 0.01,
    logarithmic: true,
    advanced: true,
  }),
  rotations: field(perTexture(-360, 360), {
    title: 'Rotation',
    description: 'How far each texture is turned clockwise.',
    unit: '°',
    control: 'perPicture',
    each: 0,
    step: 1,
    advanced: true,
  }),
  hues: field(perTexture(-180, 180), {
    title: 'Hue',
    description: "Turns each texture's colours, from red towards green.",
    unit: '°',
    control: 'perPicture',
    each: 0,
    step: 1,
    advanced: true,
  }),
  saturations: field(perTexture(0, 2), {
    title: 'Saturation',
    description: "How vivid each texture's colours are. At 0 it is grey.",
    control: 'perPicture',
    each: 1,
    step: 0.01,
    advanced: true,
  }),
  brightnesses: field(perTexture(0, 2), {
    title: 'Brightness',
    description: "Multiplies each texture's colours.",
    control: 'perPicture',
    each: 1,
    step: 0.01,
    advanced: true,
  }),
  fit: field(z.boolean().default(false), {
    title: 'Fit large textures',
    description: 'Shrinks a texture that is larger than the result, so that all of it shows. Otherwise a part is used.',
    advanced: true,
  }),
  regrow: field(z.boolean().default(false), {
    title: 'Regrow tiling textures',
    description:
      'Grows a texture anew even where it tiles and whole repeats of it fit. That hides the repeats, and takes longer.',
    advanced: true,
  }),
};

/** The settings that need new layers. The window shows their effect by scaling and turning those that it has. */
export const POSE_PARAMETERS = ['scales', 'rotations', 'fit'];
export const TINT_PARAMETERS = ['hues', 'saturations', 'brightnesses'];

type Lists = Record<'scales' | 'rotations' | 'hues' | 'saturations' | 'brightnesses', number[]> & {
  heightOffsets?: number[];
};

export function treatmentsOf(textureCount: number, lists: Lists): Treatment[] {
  const { scales, rotations, hues, saturations, brightnesses, heightOffsets = [] } = lists;
  checkLists({ scales, rotations, hues, saturations, brightnesses, 'height offsets': heightOffsets }, textureCount);
  return Array.from({ length: textureCount }, (_, k) => ({
    scale: scales[k] ?? 1,
    rotation: rotations[k] ?? 0,
    tint: {
      hue: hues[k] ?? 0,
      saturation: saturations[k] ?? 1,
      brightness: brightnesses[k] ?? 1,
      lift: heightOffsets[k] ?? 0,
    },
  }));
}

export function checkLists(lists: Record<string, number[]>, textureCount: number): void {
  for (const [name, { length }] of Object.entries(lists)) {
    if (length <= textureCount) continue;
    throw new UsageError(`Give at most one of the ${name} for each texture: there are ${length} for ${textureCount}.`);
  }
}

/** It ends a notice. The window shows a button in its place. */
export const FIT_REMEDY = ' "Fit large textures" (--fit) keeps it whole.';

export function offerToFit(layers: Layer[], fit: boolean): string[] {
  return layers.flatMap(({ isTooLarge }, k) =>
    isTooLarge && !fit
      ? `Texture ${k + 1} tiles, but is larger than the result, so only a part of it shows.${FIT_REMEDY}`
      : [],
  );
}
