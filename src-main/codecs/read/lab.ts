import { convertFormat } from '#core/image/colour';
import { createRaster, type BitDepth, type Raster } from '#core/image/raster';
import { D50, linearProfile, SRGB_MATRIX } from '../colour/build';
import { diagonal, invert, multiply } from '../colour/matrix';
import { convertProfile } from '../profiles';
import type { Pixels } from './pixels';

const TO_LINEAR = multiply(invert(SRGB_MATRIX), diagonal(D50));
const KNEE = 6 / 29;

/** Files give CIE Lab under D50. libvips takes it for D65, which moves a strong colour by several levels. */
export async function labToSrgb(lab: Pixels, depth: BitDepth): Promise<Raster> {
  const channels = lab.channels > 3 ? 4 : 3;
  const light = createRaster(lab, { channels, depth: 32, profile: linearProfile() });
  const [source, target] = [lab.samples, light.samples];
  for (let i = 0, o = 0; o < target.length; i += lab.channels, o += channels) {
    const lightness = (source[i] + 16) / 116;
    const x = expand(lightness + source[i + 1] / 500);
    const y = expand(lightness);
    const z = expand(lightness - source[i + 2] / 200);
    for (let c = 0; c < 3; c++)
      target[o + c] = TO_LINEAR[3 * c] * x + TO_LINEAR[3 * c + 1] * y + TO_LINEAR[3 * c + 2] * z;
    // Alpha arrives as 16 bits that were taken for a signed number.
    if (channels === 4) target[o + 3] = (source[i + 3] & 0xffff) / 0xffff;
  }
  return convertFormat(await convertProfile(light, undefined), { channels, depth });
}

function expand(value: number): number {
  return value > KNEE ? value ** 3 : 3 * KNEE ** 2 * (value - 4 / 29);
}
