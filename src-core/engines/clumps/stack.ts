import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import type { Layer } from './layers';
import type { Keyed } from './memoize';

/** The layer stack: the slow part of a mix. Any settings that leave its layers alone are drawn from it in milliseconds. */
export interface Stack extends Size {
  wrap: Wrap;
  layers: Keyed<Layer>[];
  /** See `guidePlanes`. */
  guide: Plane[];
  /** The setting that it was made with, whose stones have been searched for. */
  keepWhole?: boolean;
}
