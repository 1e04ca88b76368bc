// The records of layout.ts, in bytes.
import { ENTRY_BIAS, ENTRY_LENGTH, ENTRY_PRIORITIES, POINT_LENGTH, POINT_X, POINT_Y } from '../../layout';

export const ENTRY_BYTES = 4 * ENTRY_LENGTH;
export const AT_PRIORITIES = 4 * ENTRY_PRIORITIES;
export const AT_BIAS = 4 * ENTRY_BIAS;

export const POINT_BYTES = 4 * POINT_LENGTH;
export const AT_X = 4 * POINT_X;
export const AT_Y = 4 * POINT_Y;
