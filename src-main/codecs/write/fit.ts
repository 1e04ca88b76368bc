import { convertFormat } from '#core/image/colour';
import { colourChannels, createRaster, hasAlpha, whiteOf } from '#core/image/raster';
import type { Channels, Raster } from '#core/image/raster';
import { alphaRange } from '#core/image/transparency';
import { linearProfile, SRGB_PROFILE } from '../colour/build';
import { isLinear, modelOf, profileChannels } from '../colour/icc';
import { convertProfile } from '../profiles';
import { looksLikeData } from '../read/floats';

/** What a file format can hold. */
export interface FormatLimits {
  title: string;
  bits: 8 | 10 | 16 | 32;
  channels: Channels[];
  /** It holds any ICC profile. */
  profiles: boolean;
  /** It holds colours only as linear light in floating point, with any primaries or with those of sRGB. */
  linear?: 'any' | 'srgb';
  /** It has no numbers below 0. */
  unsigned?: boolean;
}

type Target = FormatLimits & { isData?: boolean };

type Conversion = (raster: Raster, limits: Target, notices: string[]) => Raster | Promise<Raster>;

/** The nearest raster that the format can hold, and what was lost on the way. */
export async function fitTo(raster: Raster, limits: Target): Promise<{ raster: Raster; notices: string[] }> {
  const notices: string[] = [];
  // Depth goes last, so that the other conversions round only once.
  const conversions = limits.linear ? [fitLinear, fitChannels, noteNegatives] : [fitProfile, fitChannels, fitDepth];
  for (const convert of conversions) raster = await convert(raster, limits, notices);
  return { raster, notices };
}

const fitProfile: Conversion = async (raster, { title, bits, channels, profiles, isData }, notices) => {
  const { profile } = raster;
  const colours = channels.includes(1) ? colourChannels(raster) : 3;
  if (!profile) {
    // Other programs take floats without a profile for linear light.
    const isFloatColour = bits === 32 && raster.depth === 32 && !isData && !looksLikeData(raster);
    return isFloatColour ? { ...raster, profile: SRGB_PROFILE } : raster;
  }
  const isLinearLight = raster.depth === 32 && bits < 32 && isLinear(profile);
  if (profiles && !isLinearLight && profileChannels(profile) === colours) return raster;
  const converted = await convertProfile(raster, undefined);
  if (converted.samples === raster.samples) return converted;
  notices.push(
    isLinearLight
      ? `Linear light was converted to sRGB for ${title}. Choose EXR or TIFF to keep the numbers as they are.`
      : `${title} cannot hold this picture's colour profile, so the colours were converted to sRGB.`,
  );
  return converted;
};

/** Data keeps its numbers. The rules for telling data are those of reading, so that a file comes back as it was. */
const fitLinear: Conversion = async (raster, target, notices) => {
  const { title, linear, isData } = target;
  const { profile, channels } = raster;
  const floats = convertFormat(raster, { channels, depth: 32 });
  // A Radiance file is always read as light, so there a picture is data only by its role.
  const mayBeData = linear === 'any';
  if (isData) return { ...floats, profile: undefined };
  if (mayBeData && !(profile && isLinear(profile)) && looksLikeData(raster)) return fitProfile(floats, target, notices);
  const model = profile && channels > 2 ? modelOf(profile) : undefined;
  const matrix = linear === 'any' && typeof model === 'object' ? model.matrix : undefined;
  const light = await convertProfile(floats, linearProfile(matrix));
  if (light.samples === raster.samples) return light;
  notices.push(`The colours were converted to linear light${matrix ? '' : ' in sRGB'}, which is what ${title} holds.`);
  // In EXR, a colour without opacity would glow.
  for (let i = 0; hasAlpha(light) && i < light.samples.length; i += light.channels) {
    if (light.samples[i + light.channels - 1] === 0) light.samples.fill(0, i, i + light.channels);
  }
  return light;
};

const noteNegatives: Conversion = (raster, { title, unsigned }, notices) => {
  if (unsigned && raster.samples.some((value) => value < -1e-4)) {
    notices.push(`${title} holds no values below 0, so those were clipped. Choose EXR to keep them.`);
  }
  return raster;
};

const fitChannels: Conversion = (raster, { title, channels, linear }, notices) => {
  if (channels.includes(raster.channels)) return raster;
  if (hasAlpha(raster) && !channels.includes(4)) {
    if (alphaRange(raster).lowest < whiteOf(raster)) {
      notices.push(
        `${title} has no transparency, so the picture was laid on white. Choose ${linear ? 'EXR' : 'PNG'} to keep it.`,
      );
    }
    raster = flattenOnWhite(raster);
    if (channels.includes(raster.channels)) return raster;
  }
  notices.push(`${title} stores this grey picture as RGB. Choose PNG or TIFF to keep it grey.`);
  return convertFormat(raster, { channels: (raster.channels + 2) as Channels, depth: raster.depth });
};

const fitDepth: Conversion = (raster, { title, bits }, notices) => {
  if (raster.depth <= bits) return raster;
  const had = raster.depth === 32 ? 'floating point' : '16 bits';
  const remedy = raster.depth === 32 ? 'EXR or TIFF' : 'PNG or TIFF';
  const clipping = leavesUnitRange(raster) ? ' Values below black and above white were clipped.' : '';
  notices.push(`${title} holds ${bits} bits a channel, not ${had}.${clipping} Choose ${remedy} to keep the depth.`);
  return convertFormat(raster, { channels: raster.channels, depth: bits === 8 ? 8 : 16 });
};

function leavesUnitRange({ depth, samples }: Raster): boolean {
  if (depth !== 32) return false;
  // Rounding in a conversion can put white slightly above 1.
  for (let i = 0; i < samples.length; i++) if (Math.abs(samples[i] - 0.5) > 0.5001) return true;
  return false;
}

function flattenOnWhite(raster: Raster): Raster {
  const colours = colourChannels(raster);
  const result = createRaster(raster, { ...raster, channels: colours });
  const white = whiteOf(raster);
  const rounding = raster.depth === 32 ? 0 : 0.5;
  const source = raster.samples;
  const target = result.samples;
  for (let i = 0, o = 0; i < source.length; i += colours + 1) {
    const opacity = source[i + colours] / white;
    for (let c = 0; c < colours; c++) target[o++] = source[i + c] * opacity + white * (1 - opacity) + rounding;
  }
  return result;
}
