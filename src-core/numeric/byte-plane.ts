import type { Size } from './box';

/** A byte per pixel, in an arena. */
export interface Plane extends Size {
  bytes: Uint8Array;
}
