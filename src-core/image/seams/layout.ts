// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A row of a grid is these words. Its cell x has the index `BASE` + x in each of the grid's arrays. */
export const ROW_WORDS = 5;
export const ROW_BASE = 0;
/** The span of cells that may have links, which is empty if the first is not less than the end. */
export const ROW_FIRST = 1;
export const ROW_END = 2;
/** The span of cells that are stored: those, and all that touch them from any row. */
export const ROW_STORED_FIRST = 3;
export const ROW_STORED_END = 4;

/**
 * A cut is an edge between two pieces, or on the rim. It takes four reads of the sources: the pixels before and after
 * it, and for each, the pixel with which its piece would have gone on across the cut.
 */
export const CUT_READS = 4;
/** The cells before and after the cut, and its flags. */
export const CUT_WORDS = 3;
