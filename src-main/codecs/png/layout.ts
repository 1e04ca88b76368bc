// The layout of rows in the arena, for both rows.ts and assembly/filters.ts.

/** A filtered row starts with its filter type, and the pixels follow. */
export const FILTER_TYPE_BYTES = 1;

/** One SIMD vector. The filters may read and write this far past the last row. */
export const VECTOR_BYTES = 16;
