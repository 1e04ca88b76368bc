/** Set in the shell's environment by the `mottle` command, which falls back on the browser if no window comes. */
export const LAUNCHED_VARIABLE = 'MOTTLE_LAUNCHED';

/** What the shell then writes to stdout once its window shows the studio. */
export const WINDOW_OPEN_LINE = 'mottle: the window is open';

/** Starts the shell's line on stderr about why there is no window. */
export const FAILURE_PREFIX = 'mottle: the window failed: ';
