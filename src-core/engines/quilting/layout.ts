// Integer constants that the TypeScript and the AssemblyScript sides both use. The sizes of structures that only
// WebAssembly reads, such as graph nodes, are exported by assembly/quilting.ts.

/** A pixel's features, or lanes, in order: brightness, red against blue, green against magenta, gradient magnitude. */
export const FEATURE_LANES = 4;
export const BRIGHTNESS_LANE = 0;
export const GRADIENT_LANE = 3;
/** Until the features are packed into bytes, the last lane holds the blue channel. */
export const BLUE_LANE = 3;
/** Packed features have a byte for each lane. */
export const PIXEL_BYTES = FEATURE_LANES;

/** In place of an atlas position: a pixel of the canvas that no patch covers yet. */
export const EMPTY = 0;
/** In place of an atlas position: a pixel of a window that is past the edge of a canvas that does not wrap. */
export const OUTSIDE = -1;

/** `scanRow` writes its sums in groups of this many. Its loop is unrolled to match. */
export const SCAN_BATCH = 8;
/** `autocorrelate` reads this many values at a time. */
export const FLOATS_PER_VECTOR = 4;

/** The filter of resample.ts has this many taps, and coordinates are rounded to `1 << PHASE_BITS` parts of a pixel. */
export const TAPS = 6;
export const PHASE_BITS = 6;
