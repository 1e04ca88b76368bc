// The memory layout of the signal units, for both TypeScript and AssemblyScript.
//
// A signal is one f32 for each cell, row by row. The rank filters first quantise it to i32 levels of the same size.

export const CELL_BYTES = 4;
export const VECTOR_CELLS = 4;
export const VECTOR_BYTES = VECTOR_CELLS * CELL_BYTES;
/** An entry of a table of offsets, indices, addresses or counts, which is an i32. */
export const ENTRY_BYTES = 4;

/** The SIMD loops have no scalar tail, so they read and write up to this many cells past a row or a signal. */
export const OVERRUN_CELLS = 4 * VECTOR_CELLS;

// A filter's window is a table: its number of rows, which is odd, and then a span for each row. A span is two byte
// offsets from the window's centre: of its first cell, and of the cell after its last.
export const WINDOW_HEADER_BYTES = ENTRY_BYTES;
export const SPAN_BYTES = 2 * ENTRY_BYTES;

/** The mode filter keeps two histograms of this many bins, one after the other. */
export const MODE_LEVELS = 256;
export const MODE_HISTOGRAM_LENGTH = 2 * MODE_LEVELS;

// The rank filter's histogram has three tiers, from fine to coarse. A bin of one tier sums 2^TIER_BITS of the last.
export const RANK_LEVELS = 1 << 16;
export const TIER_BITS = 5;
export const MIDDLE_TIER_START = RANK_LEVELS;
export const COARSE_TIER_START = MIDDLE_TIER_START + (RANK_LEVELS >> TIER_BITS);
export const RANK_HISTOGRAM_LENGTH = COARSE_TIER_START + (RANK_LEVELS >> (2 * TIER_BITS));
