// Integer constants that membrane.ts and assembly/membrane.ts both use.

/** A grid point holds a float for each of up to four channels, which is one SIMD vector. */
export const MEMBRANE_LANES = 4;
/** `addToBytes` reads and writes this many bytes for each pixel, so a row needs as many spare ones after it. */
export const ROW_PADDING = MEMBRANE_LANES;
