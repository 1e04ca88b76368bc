import type { Picture } from '../../image/picture';
import type { Field } from './borders';
import type { Finish } from './finish';

/** All of a mix that does not depend on the shares. Any shares can be drawn from it in milliseconds. */
export interface Stack extends Field {
  layers: Picture[];
  finish: Finish;
  /** The number of each texture's painted pixels. */
  paintedCounts: number[];
}
