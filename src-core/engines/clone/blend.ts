import { seamCorrection, type SeamOptions } from '../../image/seams/correction';
import type { SeamCorrection } from '../../image/source-map';

/** What is left of a mismatch, once the light is allowed for, is an outline above this fraction of white. */
const RIM_EDGE = 0.17;
/** The same between repeats, which show one surface on both sides. */
const EDGE = 0.4;
/** Light changes the brightness far more than the hue. */
const HUE_WEIGHT = 6;

/**
 * For a copy that was placed by hand. It may come from quite another light, which must be made up in full, and its rim
 * may cut an object, whose colour must not bleed into it. `exposure` is the picture's brightest, as a fraction of white.
 */
export function blendCopy(options: Pick<SeamOptions, 'guides' | 'barred' | 'wrap'>, exposure = 1): SeamCorrection {
  return seamCorrection({
    ...options,
    edge: EDGE * exposure,
    rimEdge: RIM_EDGE * exposure,
    hueWeight: HUE_WEIGHT,
    findsLight: true,
  });
}
