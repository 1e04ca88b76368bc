import { holdsColour } from '../../image/materials';
import type { Arena } from '../../runtime/arena';
import { traceBand, type Band } from './borders';
import type { LabelMap } from './priority-field';
import { occlusionOf, SHADOW_RADIUS, type Shadows } from './shadows';
import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { Covering, type Strata } from './strata';
import { featherOf, type Feather } from './feather';
import { withVeil, type Veil } from './veil';

/** The feathering and the contact shadows along the borders. */
export interface EdgeEffects {
  /** The width of a border in pixels. */
  softness: number;
  /** Its width in a height map, if that is more. */
  bevel: number;
  shadows: Shadows;
  /** Without them, each texture keeps its own heights and normals. */
  strata?: Strata;
  veil?: Veil;
}

/** The effects on one band of one map: the pixels to blend, and the light that each pixel loses. */
interface MapEffects {
  feather: Feather;
  occlusion?: Uint8Array;
  /** The last step for a height or normal map. */
  stack?(result: Raster, layers: Raster[]): void;
}

export const BAND_ROWS = 128;

/** Traces the band that starts at `top`, and gives the effects on a map of each of the `roles`. */
export function bandEffectsOf(
  arena: Arena,
  labelMap: LabelMap,
  { softness, bevel, shadows, strata, veil }: EdgeEffects,
  top: number,
  roles: (string | undefined)[],
): { band: Band; mapEffects: MapEffects[] } {
  const isShaded = (role?: string) =>
    shadows.strength > 0 && ((shadows.inColour && holdsColour(role)) || role === 'ao');
  const hasShadows = roles.some(isShaded);
  const margin = 1 + Math.ceil(Math.max(softness / 2, bevel / 2, hasShadows ? SHADOW_RADIUS * shadows.cell : 0));
  const band = traceBand(arena, labelMap, top, Math.min(labelMap.height, top + BAND_ROWS), margin);
  const edges = featherOf(band, softness);
  const feather = veil ? withVeil(edges, band, labelMap, veil) : edges;
  const occlusion = hasShadows ? occlusionOf(band, shadows) : undefined;
  let covering: Covering | undefined;
  const stackingOf = (role?: string): MapEffects['stack'] => {
    if (!strata || (role !== 'height' && !isNormalMap(role))) return undefined;
    const own = (covering ??= new Covering(arena, labelMap, strata, band.top, band.bottom));
    return (result, layers) =>
      role === 'height' ? own.stackHeights(result, layers) : own.tiltNormals(result, role === 'normal');
  };
  const mapEffects = roles.map((role) => ({
    feather: role === 'height' && bevel > softness ? featherOf(band, bevel) : feather,
    occlusion: isShaded(role) ? occlusion : undefined,
    stack: stackingOf(role),
  }));
  return { band, mapEffects };
}
