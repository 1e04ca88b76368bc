// How much each cache and memory pool may hold.
const MIB = 2 ** 20;

/** A project's decoded pictures: the smaller of these two. Pictures that are not saved yet stay in any case. */
export const PICTURE_CACHE = { bytes: 1024 * MIB, fractionOfMemory: 1 / 6 };

/** Of those, the pictures that edits have superseded. It is enough for the last few steps of undo to be instant. */
export const UNDO_CACHE_BYTES = 96 * MIB;

/** The values of `Work.memoize`. Those of the last two jobs stay in any case. */
export const MEMO_CACHE_BYTES = 768 * MIB;

/** The `Outcome.liveState` of the steps that were drawn last. */
export const LIVE_STATE_CACHE_BYTES = 128 * MIB;

/** The source maps of recent results. Few are ever asked for, and one that was evicted is computed again. */
export const ORIGINS_CACHE_BYTES = 64 * MIB;

/** Recent results by recipe hash. They hold file names and figures, not pixels. */
export const RESULT_CACHE_ENTRIES = 200;

/** Parsed ICC profiles with their look-up tables, on each thread. */
export const PROFILE_CACHE_ENTRIES = 8;

/** A WebAssembly memory cannot shrink, so a thread keeps one for reuse only up to this size. */
export const IDLE_ARENA_BYTES = 384 * MIB;

/** How much shared memory may be allocated before a thread forces a garbage collection, when busy and when idle. */
export const COLLECT_AFTER_BYTES = { busy: 128 * MIB, idle: 16 * MIB };
