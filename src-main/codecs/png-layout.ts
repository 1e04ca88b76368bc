import type { Channels } from '#core/image/raster';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

export const COLOUR_TYPES: Record<Channels, number> = { 1: 0, 2: 4, 3: 2, 4: 6 };

export const Filter = { NONE: 0, SUB: 1, UP: 2, AVERAGE: 3, PAETH: 4 } as const;

/** Whichever neighbour is nearest to left + up - corner. Without branches, which photos would make unpredictable. */
export function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  const cornerBeatsUp = (fromCorner - fromUp) >> 31;
  const other = up ^ ((up ^ corner) & cornerBeatsUp);
  const otherBeatsLeft = ((fromUp - fromLeft) | (fromCorner - fromLeft)) >> 31;
  return left ^ ((left ^ other) & otherBeatsLeft);
}
