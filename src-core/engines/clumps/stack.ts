import type { Picture } from '../../image/picture';
import type { EdgeEffects } from './edge-effects';
import type { BeddedInfill } from './gaps';
import type { PriorityImage } from './priority-field';

/** The layer stack: all of a mix that does not depend on the shares. Any shares are drawn from it in milliseconds. */
export interface Stack extends PriorityImage {
  layers: Picture[];
  infills: BeddedInfill[];
  effects: EdgeEffects;
  /** The number of each texture's painted pixels. */
  paintedCounts: number[];
  /** Paint comes on top of the shares, and does not use them up. */
  paintAdds: boolean;
}
