export const MAX_TEXT_LENGTH = 1_000_000;
export const MAX_NESTING = 200;
export const MAX_COLOUR = 255;
export const MAX_TREE_DEPTH = 24;
export const MAX_ZOOM_LENGTH = 100_000;

/** Deterministic states for a drawing, and for an automaton that is written out as text. */
export const MAX_DFA_STATES = 50_000;
export const MAX_WRITTEN_STATES = 2048;

/** The default budget of states, and the most colours, of an automaton that is inferred from a picture. */
export const DEFAULT_INFERRED_STATES = 1024;
export const MAX_INFERRED_COLOURS = 16;

/** A larger system is edited as text. */
export const MAX_CLICKABLE_TILES = 64;

export const formatCount = (count: number): string => count.toLocaleString('en');
