import type { Picture } from '../../image/picture';
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Layer } from '../clumps';

/** The slow part of a blend, before any tint. */
export interface BlendStack extends Size {
  wrap: Wrap;
  seed: number;
  layers: Layer[];
  /** Only the rivals have one. */
  surfaces: (Picture | undefined)[];
}
