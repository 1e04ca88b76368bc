import type { Location } from '../location';

export interface WriteOptions {
  /** From 1 to 100, for JPEG, AVIF and WebP. Without it WebP is lossless. */
  quality?: number;
  location?: Location;
}
