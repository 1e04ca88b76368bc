// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A pixel's features are bytes: brightness, two of chroma, the gradient across and down, two of fine texture, and masking. */
export const FEATURE_BYTES = 8;

/** Pieces are cut along the sides of cells, which are this many pixels square. */
export const CELL = 2;
export const CELL_BYTES = CELL * CELL * FEATURE_BYTES;
/** What changes slowly is held for blocks of 2 ** this cells a side. */
export const BLOCK_SHIFT = 2;

/** What a cell is, if it matters: known and near the hole, or in it. */
export const RING = 1;
export const HOLE = 2;

/** The search compares this many planes of bytes. One more follows them, which is 255 where a pixel may be copied. */
export const SEARCH_PLANES = 6;
/** A stretch of the ring has at most this many probes. The cost and count of up to 15 would fit in 16 bits. */
export const MAX_PROBES = 12;
/** The best shift is looked for in tiles of this many shifts. */
export const TILE_WIDTH = 8;
export const TILE_HEIGHT = 4;

/** A piece's affine transform, from the level to itself, as the first two rows of a `Matrix3`. */
export const AFFINE_FLOATS = 6;
/** A sample to align on: its x and y in the window, and its weight. */
export const SAMPLE_FLOATS = 3;
/** Room for the normal equations of an alignment. */
export const EQUATION_FLOATS = 64;

/** Where the fill so far takes a pixel from: the offset across and down, and the number of its warped patch, or 0. */
export const ORIGIN_FLOATS = 3;
