import { z } from 'zod';
import { MAX_RESULT_SIDE, MAX_SIDE } from '../image/limits';
import type { Size } from '../numeric/box';

/** What a parameter says about itself. Its flag, its control and its row in the reference are made from this. */
export interface ParameterMeta {
  /** An artist's word for it. */
  title: string;
  /** What changing it does to the picture. */
  description: string;
  /** What the paper calls it, for the tooltip. */
  term?: string;
  unit?: string;
  /** Kept under "Advanced" in the window. */
  advanced?: boolean;
  /** It has no flag: it comes in the file that is the command's argument, or is made in the window. */
  noFlag?: true;
  /** For an optional parameter, what happens without a value: "Auto", say. */
  whenUnset?: string;
  /** For a choice, the title of each value. */
  labels?: Record<string, string>;
  /** For a number, the slider's step. */
  step?: number;
  /** For a number, that the slider gives the low end more room. */
  logarithmic?: boolean;
  /** For a number from 0 to 1, words for the two ends of its slider. */
  ends?: [string, string];
  /** Shown only while another parameter has one of these values. */
  onlyWhen?: { parameter: string; is: unknown[] };
  /** For a value that is not a number, a switch or a choice: which of the compound kinds it is. */
  control?:
    | 'size'
    | 'margins'
    | 'ratios'
    | 'perPicture'
    | 'region'
    | 'corners'
    | 'offset'
    | 'lines'
    | 'places'
    | 'colour'
    | 'strokes'
    | 'document'
    | 'ramp'
    | 'text';
  /**
   * For a document, which is chosen as a text file and then stored in the project: the value that the text gives.
   * It throws an `InputError` whose message says what is wrong, to follow the file's name.
   */
  read?: (text: string) => unknown;
  /** For a document, the usual endings of its files, without the dot. */
  extensions?: string[];
  /** For a list of one number per picture, the value of a picture that lies beyond the list's end. */
  each?: number;
}

/** Attaches the description to a finished schema: call it last, after `default` or `optional`. */
export function field<Schema extends z.ZodType>(schema: Schema, meta: ParameterMeta): Schema {
  return schema.meta({ ...meta });
}

const side = z.int().min(1).max(MAX_RESULT_SIDE);

export const sizeField = field(z.strictObject({ width: side, height: side }).optional(), {
  title: 'Size',
  description: 'The size of the result.',
  whenUnset: 'As the first picture',
  unit: 'px',
  control: 'size',
});

export const tileField = field(z.enum(['none', 'both', 'horizontal', 'vertical']).default('none'), {
  title: 'Tile',
  description: 'The directions in which the result repeats without a seam.',
  labels: { none: 'No', both: 'Both ways', horizontal: 'Across', vertical: 'Down' },
});

/** Whether opposite edges of the picture join. `wrapping` says what Wrap does for the operation. */
export function edgesField(wrapping: string) {
  return field(z.enum(['auto', 'wrap', 'open']).default('auto'), {
    title: 'Picture edges',
    description: `${wrapping} Auto wraps in each direction in which it finds no seam.`,
    labels: { auto: 'Auto', wrap: 'Wrap', open: 'Open' },
    advanced: true,
  });
}

const position = z.int().min(0).max(MAX_SIDE);

/** A part of the first picture. */
export const boxSchema = z.strictObject({ x: position, y: position, width: position.min(1), height: position.min(1) });

/** The engines pass it by: it is applied to their result. */
export const paletteField = field(z.enum(['auto', 'keep', 'free']).default('auto'), {
  title: 'Palette',
  description: "Keep uses only the pictures' own colours. Auto does so for indexed files and pixel art.",
  labels: { auto: 'Auto', keep: 'Keep', free: 'Free' },
  advanced: true,
});

const fraction = z.number().min(-1).max(2);

/**
 * Brush strokes over a result, later ones on top. Places are fractions of its width and height, and a radius is a
 * fraction of its width, so the painting holds at any size. Textures count from 1, and 0 erases.
 */
export const strokesSchema = z.array(
  z.strictObject({
    texture: z.int().min(0).max(8),
    radius: z.number().min(0).max(2),
    points: z.array(z.strictObject({ x: fraction, y: fraction })).min(1),
  }),
);

export type Strokes = z.infer<typeof strokesSchema>;

const stop = z.strictObject({ at: z.number().min(0).max(1), colour: z.string().regex(/^#[0-9a-f]{6}$/) });

/** A pattern's colours, by default these at even steps. */
export function rampField(...colours: string[]) {
  const stops = colours.map((colour, index) => ({ at: index / (colours.length - 1), colour }));
  return field(z.array(stop).min(2).max(32).default(stops), {
    title: 'Colours',
    description: 'The colours that the pattern runs through, from its lowest value to its highest.',
    control: 'ramp',
  });
}

/** The value of `sizeField`, or else the first picture's, as far as the limit allows. */
export function resultSize(size: Size | undefined, first: Size): Size {
  return size ?? { width: Math.min(first.width, MAX_RESULT_SIDE), height: Math.min(first.height, MAX_RESULT_SIDE) };
}
