// Shared by TypeScript and AssemblyScript, so it holds only integer constants.

/** A colour is the first lanes of a pixel's features, as floats: brightness, alpha and two of chroma. */
export const COLOUR_FLOATS = 4;

/** A seed of an edge, in floats: its x and y, its unit tangent, and its contrast. */
export const SEED_FLOATS = 5;

/** A traced point, in floats: its x and y, the edge's contrast there, a spare, and the colours to its left and right. */
export const POINT_X = 0;
export const POINT_Y = 1;
export const POINT_CONTRAST = 2;
export const POINT_LEFT = 4;
export const POINT_RIGHT = 8;
export const POINT_FLOATS = 12;

/** An edge is traced in steps of this many pixels. */
export const TRACE_STEP = 2;

/** A sample for aligning, in floats: its x and y, its detail, and the detail's gradient across and down. */
export const SAMPLE_FLOATS = 5;

/** An alignment finds the eight parameters of a homography, and a difference in brightness. */
export const UNKNOWNS = 9;
/** A row of its normal equations is padded to whole vectors. After the unknowns' factors comes the right side. */
export const EQUATION_FLOATS = 12;

/** In a fill of `orbits.ts`, the label of a known pixel. 0 is a pixel with no source yet. */
export const KNOWN_LABEL = 255;

/** In the plane of details, a pixel that is not known. */
export const UNKNOWN_DETAIL = -32768;

/** A frame of a path, in floats: its x and y, and its unit tangent. The normal is that turned from x towards y. */
export const FRAME_FLOATS = 4;

/** What a tube's column is, as bits: some of it lies in the hole; all of it may be copied. */
export const COLUMN_WANTED = 1;
export const COLUMN_USABLE = 2;

/** A pixel's note of a curve near it, in 32-bit words: the next note, the tube, the label, and the way to the curve. */
export const NOTE_NEXT = 0;
export const NOTE_TUBE = 1;
export const NOTE_LABEL = 2;
export const NOTE_X = 3;
export const NOTE_Y = 4;
export const NOTE_WORDS = 5;
