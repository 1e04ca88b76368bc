// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

export const RADIUS = 3;
export const SIDE = 7;

/**
 * A pixel is described by eight 16-bit lanes, one vector, weighed in pairs: brightness and alpha; two of chroma;
 * the gradient energy across and down at full size; and the same at the level's own scale.
 */
export const LANES = 8;

/** A cell of a field is 12 words, in this order. The last four hold the lanes' bias. */
export const CELL_WORDS = 12;
/** The centre of the source patch. */
export const CELL_X = 0;
export const CELL_Y = 1;
/** `Turn.MIRROR_X` and `Turn.MIRROR_Y` bits, or `IDLE`. */
export const CELL_TURN = 2;
/** As floats: the mean squared difference, and the cell's weight in a vote. */
export const CELL_COST = 3;
export const CELL_SAY = 4;
/** For the vote: the source patch's address, and the bytes to the next pixel across and down. */
export const CELL_ADDRESS = 5;
export const CELL_ACROSS = 6;
export const CELL_DOWN = 7;
export const CELL_BIAS = 8;

/** The turn of a cell whose patch touches nothing that is to be filled. */
export const IDLE = -1;

/** A row of a cover table: a count, then up to 15 entries of (cell's column or row << 4) + offset in its patch. */
export const COVER_WORDS = 16;

/** The weight of a pixel that is known for sure. */
export const CERTAIN = 32767;

/** Use of the source is counted in blocks of 2 ** this pixels a side. */
export const CROWD_SHIFT = 2;
