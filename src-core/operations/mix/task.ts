import { z } from 'zod';
import { UsageError } from '../../runtime/errors';
import { field, paletteField, sizeField } from '../fields';
import type { Figure, Ports } from '../operation';

export const MAX_TEXTURES = 8;

export const mixInputs = {
  textures: { kind: 'pictures', min: 2, max: MAX_TEXTURES, title: 'Textures', description: 'The textures to mix.' },
} as const satisfies Ports;

/** The parameters that every mix engine has. */
export const mixFields = {
  ratios: field(z.array(z.number().min(0)).max(MAX_TEXTURES).optional(), {
    title: 'Ratios',
    description: 'How much of the result each texture covers, as weights of any sum.',
    whenUnset: 'Equal',
    control: 'ratios',
  }),
  size: sizeField,
  palette: paletteField,
};

/** The ratios as fractions that sum to 1. */
export function sharesOf(ratios: readonly number[] | undefined, textureCount: number): number[] {
  const weights = ratios ?? new Array<number>(textureCount).fill(1);
  if (weights.length !== textureCount) {
    throw new UsageError(`Give one of the ratios for each texture: there are ${weights.length} for ${textureCount}.`);
  }
  // Scaled first, as the sum of very large weights would overflow.
  const largest = Math.max(...weights);
  if (largest === 0) throw new UsageError('All the ratios are 0, so there is nothing to mix. Raise at least one.');
  const sum = weights.reduce((total, weight) => total + weight / largest, 0);
  return weights.map((weight) => weight / largest / sum);
}

export function sharesFigure(shares: number[]): Figure {
  const value = shares.map((share) => 100 * share);
  return { id: 'shares', title: 'Measured shares', value, unit: '%' };
}
