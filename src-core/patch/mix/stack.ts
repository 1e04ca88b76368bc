import type { Field } from './borders';
import type { Finish } from './draw';
import type { Layer } from './layers';

/** All of a mix that does not depend on the shares. Any shares can be drawn from it in milliseconds. */
export interface Stack extends Field, Finish {
  layers: Layer[];
  /** The number of each texture's painted pixels. */
  paintedCounts: number[];
}
