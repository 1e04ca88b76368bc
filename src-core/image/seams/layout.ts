// The memory layout of the lists that seam-system.ts and assembly/parts/cuts.ts exchange.
// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A source's size is these 32-bit words. */
export const SIZE_WORDS = 2;
export const SIZE_WIDTH = 0;
export const SIZE_AREA = 1;

/**
 * A cut is an edge between neighbouring pixels of two patches, or of a patch and the pixels that stay (the rim).
 * Its words are the byte offsets of the cells before it (left or above) and after it, and its flags.
 */
export const CUT_WORDS = 3;
export const CUT_BEFORE = 0;
export const CUT_AFTER = 1;
export const CUT_FLAGS = 2;

/**
 * A cut takes four reads of the sources: the pixels before and after it, the pixel with which the first one's patch
 * would go on forward across it, and the pixel with which the second one's would go on backward.
 */
export const CUT_READS = 4;
export const READ_BEFORE = 0;
export const READ_AFTER = 1;
export const READ_FORWARD = 2;
export const READ_BACKWARD = 3;

/** A read is the index of a source, and a position in it or -1 for none. Its answer is `CELL_FLOATS` floats. */
export const READ_WORDS = 2;
export const READ_SOURCE = 0;
export const READ_POSITION = 1;
