import { holdsColour } from '../../image/materials';
import type { Arena } from '../../runtime/arena';
import { traceBand, type Band, type Territory } from './borders';
import { lossesOf, SHADOW_REACH, type Shadows } from './shadows';
import { rimOf, type Rim } from './softness';

/** What is done along the borders. */
export interface Finish {
  /** The width of a border in pixels. */
  softness: number;
  /** Its width in a height map, if that is more. */
  bevel: number;
  shadows: Shadows;
}

/** What that comes to in one band of one map: the pixels to blend, and the light that each pixel loses. */
interface Touch {
  rim: Rim;
  losses?: Uint8Array;
}

export const BAND_ROWS = 128;

/** Traces the band that starts at `top`, and gives a touch for each map's role. */
export function finishBand(
  arena: Arena,
  territory: Territory,
  { softness, bevel, shadows }: Finish,
  top: number,
  roles: (string | undefined)[],
): { band: Band; touches: Touch[] } {
  const isShaded = (role?: string) => shadows.strength > 0 && (holdsColour(role) || role === 'ao');
  const hasShadows = roles.some(isShaded);
  const margin = 1 + Math.ceil(Math.max(softness / 2, bevel / 2, hasShadows ? SHADOW_REACH * shadows.cell : 0));
  const band = traceBand(arena, territory, top, Math.min(territory.height, top + BAND_ROWS), margin);
  const rim = rimOf(band, softness);
  const losses = hasShadows ? lossesOf(band, shadows) : undefined;
  const touches = roles.map((role) => ({
    rim: role === 'height' && bevel > softness ? rimOf(band, bevel) : rim,
    losses: isShaded(role) ? losses : undefined,
  }));
  return { band, touches };
}
