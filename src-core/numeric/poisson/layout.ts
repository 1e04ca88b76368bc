// The memory layout of a span grid and its Poisson system.
// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A row of a grid is described by these 32-bit words. Its cell x has the index `ROW_BASE` + x in each array. */
export const ROW_WORDS = 5;
export const ROW_BASE = 0;
/** The span of cells that may be unknowns, which is empty if the first is not less than the end. */
export const ROW_FIRST = 1;
export const ROW_END = 2;
/** The span of cells that are stored: the unknowns, and all that touch one in this row or the rows next to it. */
export const ROW_STORED_FIRST = 3;
export const ROW_STORED_END = 4;

/** Each array over a grid has one SIMD vector of floats for a cell. In values and `rhs`, a lane is a channel. */
export const CELL_FLOATS = 4;
export const CELL_BYTES = 4 * CELL_FLOATS;

/** The lanes of a cell in `weights`. The solver fills in the last: 1 over the matrix's diagonal, or 0 if that is 0. */
export const WEIGHT_RIGHT = 0;
export const WEIGHT_DOWN = 1;
export const LAMBDA = 2;
export const INVERSE_DIAGONAL = 3;

/** The same lanes as byte offsets. */
export const WEIGHT_RIGHT_OFFSET = 4 * WEIGHT_RIGHT;
export const WEIGHT_DOWN_OFFSET = 4 * WEIGHT_DOWN;
export const LAMBDA_OFFSET = 4 * LAMBDA;
export const INVERSE_DIAGONAL_OFFSET = 4 * INVERSE_DIAGONAL;
