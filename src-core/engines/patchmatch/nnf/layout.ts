// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A patch is `SIDE` pixels square. */
export const RADIUS = 3;
export const SIDE = 7;

/**
 * A pixel's features are eight 16-bit lanes, one SIMD vector. The cost weighs them in pairs: brightness and alpha; two
 * of chroma; the gradient energy across and down at full size; and the same at the level's own scale.
 */
export const LANES = 8;
export const PIXEL_BYTES = 2 * LANES;

/** An entry of a nearest-neighbour field (NNF) describes one target patch, in these 32-bit words. */
export const NNF_WORDS = 8;
/** The centre of the source patch, as (y << 16) + x, or `INACTIVE`. */
export const NNF_MATCH = 0;
/** The address of that patch's top left pixel. */
export const NNF_ADDRESS = 1;
/** As floats: the mean squared difference, the patch's weight in the vote, and a bias for the first four lanes. */
export const NNF_COST = 2;
export const NNF_VOTE_WEIGHT = 3;
export const NNF_BIAS = 4;

/** The match of a patch that touches nothing which is to be filled. */
export const INACTIVE = -1;

/** A row of an overlap table: a count, then up to 15 entries of (patch's column or row << 4) + offset in the patch. */
export const OVERLAP_WORDS = 16;

/** The weight of a known pixel in the patch cost: 1 in Q15. */
export const FULL_WEIGHT = 32767;

/** Use of the source is counted in blocks of 2 ** this pixels a side. */
export const REUSE_BLOCK_SHIFT = 2;

/** A pixel's gradients take four 16-bit words: the absolute difference across and whether it is known, and the same down. */
export const GRADIENT_WORDS = 4;

/** A source pixel that patches offer for a target pixel: its position, the first entry that offered it, and how many did. */
export const OFFER_WORDS = 3;

/** A probe of a whole-hole shift: its x and y from the hole's centre, and the address of its target pixel. */
export const PROBE_WORDS = 3;

/** The hole is split into this many zones, each with priors of its own. They fill two SIMD vectors of floats. */
export const ZONES = 8;
