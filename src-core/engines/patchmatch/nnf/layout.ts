// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

export const RADIUS = 3;
export const SIDE = 7;

/**
 * A pixel is described by eight 16-bit lanes, one vector, weighed in pairs: brightness and alpha; two of chroma;
 * the gradient energy across and down at full size; and the same at the level's own scale.
 */
export const LANES = 8;

/** A cell of a field is 8 words, in this order. */
export const CELL_WORDS = 8;
/** The centre of the source patch, as (y << 16) + x, or `IDLE`. */
export const CELL_MATCH = 0;
/** The address of that patch's top left pixel. */
export const CELL_ADDRESS = 1;
/** As floats: the mean squared difference, the cell's weight in a vote, and the bias of the first four lanes. */
export const CELL_COST = 2;
export const CELL_SAY = 3;
export const CELL_BIAS = 4;

/** The match of a cell whose patch touches nothing that is to be filled. */
export const IDLE = -1;

/** A row of a cover table: a count, then up to 15 entries of (cell's column or row << 4) + offset in its patch. */
export const COVER_WORDS = 16;

/** The weight of a pixel that is known for sure. */
export const CERTAIN = 32767;

/** Use of the source is counted in blocks of 2 ** this pixels a side. */
export const CROWD_SHIFT = 2;
