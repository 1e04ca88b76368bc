import { rgbToXyzMatrix, SRGB_PRIMARIES, type Primaries } from './build';
import { modelOf } from './icc';
import { apply } from './matrix';

export const REC_2020: Primaries = [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329];
export const DISPLAY_P3: Primaries = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329];
const ADOBE_RGB: Primaries = [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, 0.3127, 0.329];
const ACES_AP0: Primaries = [0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767];
const ACES_AP1: Primaries = [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767];

/**
 * A matrix/TRC profile's primaries, unless they are sRGB's. A profile has them adapted to D50, so a well-known space is
 * recognised and given as it is published. Any other is given under D50, which describes the same colours.
 */
export function primariesOf(profile: Uint8Array): Primaries | undefined {
  const model = modelOf(profile);
  if (typeof model !== 'object') return undefined;
  const known = [SRGB_PRIMARIES, REC_2020, DISPLAY_P3, ADOBE_RGB, ACES_AP0, ACES_AP1].find((primaries) =>
    rgbToXyzMatrix(primaries).every((value, i) => Math.abs(value - model.matrix[i]) < 1e-3),
  );
  if (known) return known === SRGB_PRIMARIES ? undefined : known;
  const redGreenBlueWhite = [1, 2, 4, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
  return redGreenBlueWhite.flatMap((rgb) => {
    const [x, y, z] = apply(model.matrix, rgb);
    return [x / (x + y + z), y / (x + y + z)];
  });
}
