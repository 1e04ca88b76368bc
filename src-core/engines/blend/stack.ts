import type { Picture } from '../../image/picture';
import type { BlendFrame } from './channel';

/** All of a blend that does not depend on the shares. */
export interface BlendStack extends BlendFrame {
  layers: Picture[];
  /** Only the rivals have one. */
  surfaces: (Picture | undefined)[];
}
