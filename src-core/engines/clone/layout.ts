/** What a cell of the grid that is trimmed shows: the photo, the copy, or whichever the cut decides. */
export const KEPT = 0;
export const TAKEN = 1;
export const UNDECIDED = 2;
