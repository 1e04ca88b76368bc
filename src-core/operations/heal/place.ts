import { z } from 'zod';
import { MAX_SIDE } from '../../image/limits';
import { field } from '../fields';

const coordinate = z
  .number()
  .min(-2 * MAX_SIDE)
  .max(2 * MAX_SIDE);
export const point = z.strictObject({ x: coordinate, y: coordinate });

/** Where a hole copies from, and how the copy is turned. */
export const placeFields = {
  from: field(point.optional(), {
    title: 'Copy from place',
    description: 'Fills the hole from the place that many pixels right and down, and blends it in.',
    whenUnset: 'Auto',
    unit: 'px',
    control: 'offset',
  }),
  fromSnap: field(z.boolean().default(false), {
    title: 'Snap into line',
    description: 'Moves and bends the copy a little, so that its edges and patterns meet those around the hole.',
    advanced: true,
  }),
  fromRotation: field(z.number().min(-180).max(180).default(0), {
    title: 'Turn the copy',
    description: 'Turns what is copied from that place clockwise, about the middle of the hole.',
    unit: '°',
    step: 1,
    advanced: true,
  }),
  fromScale: field(z.number().min(0.5).max(4).default(1), {
    title: 'Scale the copy',
    description: 'Makes what is copied from that place larger or smaller.',
    step: 0.01,
    logarithmic: true,
    advanced: true,
  }),
  fromMirror: field(z.boolean().default(false), {
    title: 'Mirror the copy',
    description: 'Mirrors what is copied from that place, from left to right.',
    advanced: true,
  }),
};
