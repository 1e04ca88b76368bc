import type { Size } from './box';

/** A byte per pixel, in an arena. */
export interface BytePlane extends Size {
  bytes: Uint8Array;
}
