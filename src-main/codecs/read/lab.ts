import { convertFormat } from '#core/image/colour';
import { createRaster, type BitDepth, type Raster } from '#core/image/raster';
import { D50, linearProfile, SRGB_MATRIX } from '../colour/build';
import { diagonal, invert, multiply } from '../colour/matrix';
import { convertProfile } from '../profiles';
import type { DecodedPixels } from './pixels';

const TO_LINEAR = multiply(invert(SRGB_MATRIX), diagonal(D50));
const KNEE = 6 / 29;

/** Files give CIE Lab under D50. libvips takes it for D65, which moves a strong colour by several 8-bit steps. */
export async function labToSrgb(lab: DecodedPixels, depth: BitDepth): Promise<Raster> {
  const channels = lab.channels > 3 ? 4 : 3;
  const linear = createRaster(lab, { channels, depth: 32, profile: linearProfile() });
  const source = lab.samples;
  const target = linear.samples;
  for (let i = 0, o = 0; o < target.length; i += lab.channels, o += channels) {
    const lightness = (source[i] + 16) / 116;
    const x = inverseF(lightness + source[i + 1] / 500);
    const y = inverseF(lightness);
    const z = inverseF(lightness - source[i + 2] / 200);
    for (let c = 0; c < 3; c++)
      target[o + c] = TO_LINEAR[3 * c] * x + TO_LINEAR[3 * c + 1] * y + TO_LINEAR[3 * c + 2] * z;
    // Alpha arrives as 16 bits that were taken for a signed number.
    if (channels === 4) target[o + 3] = (source[i + 3] & 0xffff) / 0xffff;
  }
  return convertFormat(await convertProfile(linear, undefined), { channels, depth });
}

/** The inverse of CIE Lab's f(t): a cube, with a linear segment near black. */
function inverseF(value: number): number {
  return value > KNEE ? value ** 3 : 3 * KNEE ** 2 * (value - 4 / 29);
}
