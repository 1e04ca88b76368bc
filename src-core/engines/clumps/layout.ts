// The number formats and record layouts that both TypeScript and assembly/ use. Only integers may be defined here.

/** A score is `(priority + offset) << SCORE_SHIFT`, with `TEXTURE_MASK - texture` in the low bits to break ties. */
export const SCORE_SHIFT = 3;
export const TEXTURE_MASK = (1 << SCORE_SHIFT) - 1;

/**
 * An entry of a priority table, in 32-bit integers: the address of a texture's priorities, and what is added to them.
 */
export const ENTRY_PRIORITIES = 0;
export const ENTRY_BIAS = 1;
export const ENTRY_LENGTH = 2;

/** A border point, in floats: its position in pixels, and the labels on its two sides. It is one vector. */
export const POINT_X = 0;
export const POINT_Y = 1;
export const POINT_LABEL_A = 2;
export const POINT_LABEL_B = 3;
export const POINT_LENGTH = 4;

/** A feathered pixel's blend is 16 bits: `weight << LABEL_BITS`, plus the label across the border. */
export const LABEL_BITS = 4;
export const LABEL_MASK = (1 << LABEL_BITS) - 1;
export const WEIGHT_BITS = 12;
export const WEIGHT_ONE = 1 << WEIGHT_BITS;

/** 1 in Q15 fixed point, the format of the shadow grid and of the fractions that interpolate it. */
export const Q15_ONE = 1 << 15;
/** The exposure table has an entry for every `1 << EXPOSURE_SHIFT` relief heights, and 1 is `EXPOSURE_ONE` in it. */
export const EXPOSURE_SHIFT = 4;
export const EXPOSURE_ONE = 128;
/** Occlusion is the fraction of its light that a pixel loses, as a byte. */
export const OCCLUSION_BITS = 8;
export const OCCLUSION_ONE = 1 << OCCLUSION_BITS;
/** Occlusion is written this many pixels at a time, so its array needs as many spare bytes. */
export const OCCLUSION_LANES = 8;

/**
 * A table of layers' addresses has this many entries, so that any byte masked by `TEXTURE_MASK` is an index into it.
 */
export const LAYER_TABLE_LENGTH = TEXTURE_MASK + 1;
/** The live view's layers and results are 8-bit RGBA. */
export const RGBA_BYTES = 4;

/** A convolution writes this many values at a time, so a plane in the arena has as many to spare. */
export const CONVOLVED_LANES = 16;
/** The fractional bits of a colour matrix for 8-bit pixels, and of a place in a layer that is scaled or turned live. */
export const MATRIX_BITS = 12;
export const PLACE_BITS = 13;

/** Priorities are clamped to this each way. */
export const MAX_PRIORITY = 32000;
