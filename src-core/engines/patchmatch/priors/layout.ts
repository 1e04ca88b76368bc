// Shared by TypeScript and AssemblyScript, so it holds only integer constants.
import { ZONES } from '../nnf/layout';

/** A probe is a known pixel near the hole, in 32-bit words: its features, its weight in each zone, and its x and y. */
export const PROBE_FEATURES = 0;
export const PROBE_WEIGHTS = 4;
export const PROBE_X = PROBE_WEIGHTS + ZONES;
export const PROBE_Y = PROBE_X + 1;
export const PROBE_WORDS = 16;
