// The memory layout of the SIMD transform, for both TypeScript and AssemblyScript.
//
// A strip is a run of adjacent columns, copied out of an image so that they are transformed together, one in each
// lane. Each of its rows holds the real parts of all the lanes, and then their imaginary parts, as f32.

export const STRIP_LANES = 16;
export const STRIP_ROW_FLOATS = 2 * STRIP_LANES;
export const STRIP_ROW_BYTES = 4 * STRIP_ROW_FLOATS;
/** From a real part in a strip to its imaginary part. */
export const STRIP_IMAGINARY_BYTES = 4 * STRIP_LANES;

/** A twiddle factor is its real part and then its imaginary part, as f32. */
export const TWIDDLE_FLOATS = 2;
export const TWIDDLE_BYTES = 4 * TWIDDLE_FLOATS;
