import { holdsColour } from '../../image/materials';
import type { Arena } from '../../runtime/arena';
import { traceBand, type Band } from './borders';
import type { LabelMap } from './priority-field';
import { occlusionOf, SHADOW_RADIUS, type Shadows } from './shadows';
import { featherOf, type Feather } from './feather';

/** The feathering and the contact shadows along the borders. */
export interface EdgeEffects {
  /** The width of a border in pixels. */
  softness: number;
  /** Its width in a height map, if that is more. */
  bevel: number;
  shadows: Shadows;
}

/** The effects on one band of one map: the pixels to blend, and the light that each pixel loses. */
interface MapEffects {
  feather: Feather;
  occlusion?: Uint8Array;
}

export const BAND_ROWS = 128;

/** Traces the band that starts at `top`, and gives the effects on a map of each of the `roles`. */
export function bandEffectsOf(
  arena: Arena,
  labelMap: LabelMap,
  { softness, bevel, shadows }: EdgeEffects,
  top: number,
  roles: (string | undefined)[],
): { band: Band; mapEffects: MapEffects[] } {
  const isShaded = (role?: string) => shadows.strength > 0 && (holdsColour(role) || role === 'ao');
  const hasShadows = roles.some(isShaded);
  const margin = 1 + Math.ceil(Math.max(softness / 2, bevel / 2, hasShadows ? SHADOW_RADIUS * shadows.cell : 0));
  const band = traceBand(arena, labelMap, top, Math.min(labelMap.height, top + BAND_ROWS), margin);
  const feather = featherOf(band, softness);
  const occlusion = hasShadows ? occlusionOf(band, shadows) : undefined;
  const mapEffects = roles.map((role) => ({
    feather: role === 'height' && bevel > softness ? featherOf(band, bevel) : feather,
    occlusion: isShaded(role) ? occlusion : undefined,
  }));
  return { band, mapEffects };
}
