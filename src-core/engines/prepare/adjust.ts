// Point operations on a material's maps. Each is a `Grade`, which adjust-grade.kernel.ts applies.
import { convertFormat, luma } from '../../image/colour';
import { holdsColour } from '../../image/materials';
import { normalise } from '../../image/normals';
import { isNormalMap, withMaps, type Picture } from '../../image/picture';
import { colourChannels, createRaster, hasAlpha, whiteOf, type Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import kernel, { CHUNK_PIXELS, type Grade } from './adjust-grade.kernel';
import { compose, fromYCbCr, IDENTITY, scaling, toYCbCr, transform, type Affine, type Triple } from './affine';

interface ColourSettings {
  black: number;
  white: number;
  midtones: number;
  hue: number;
  saturation: number;
  tint?: string;
  tintStrength: number;
  matchStrength: number;
}

interface AdjustSettings extends ColourSettings {
  roughness: number;
  roughnessRange: number;
  height: number;
  heightRange: number;
}

/** Matching stretches a channel by at most this, or a plain picture's noise would become its pattern. */
const MAX_MATCH_GAIN = 3;
const MEASURED_PIXELS = 2 ** 18;

/** The adjusted picture, and the maps that the settings are meant for and that it lacks. */
export async function adjust(picture: Picture, match: Raster | undefined, settings: AdjustSettings, work: Work) {
  const { black, white, midtones, hue, saturation, tint, roughness, roughnessRange, height, heightRange } = settings;
  const isAsked = {
    colour: Boolean(match ?? tint) || black !== 0 || white !== 1 || midtones !== 0 || hue !== 0 || saturation !== 1,
    roughness: roughness !== 0 || roughnessRange !== 1,
    height: height !== 0 || heightRange !== 1,
  };
  const unused = new Set(Object.entries(isAsked).flatMap(([kind, asked]) => (asked ? [kind] : [])));

  async function change(raster: Raster, role = 'color'): Promise<Raster> {
    if (role === 'color' && isAsked.colour) {
      unused.delete('colour');
      const gainsColour = colourChannels(raster) === 1 && (tint || (match && colourChannels(match) === 3));
      const channels = hasAlpha(raster) ? 4 : 3;
      const source = gainsColour ? convertFormat(raster, { channels, depth: raster.depth }) : raster;
      return graded(source, colourGrade(source, match, settings), work);
    }
    if (role === 'roughness' && isAsked.roughness) {
      unused.delete(role);
      return graded(raster, { first: stretching(raster, roughnessRange, roughness) }, work);
    }
    if (role === 'height' && isAsked.height) {
      unused.delete(role);
      return graded(raster, { first: stretching(raster, heightRange, height) }, work);
    }
    if (isNormalMap(role) && heightRange !== 1 && colourChannels(raster) === 3) {
      if (height === 0) unused.delete('height');
      // Slopes are x / z and y / z. Shrinking z in place of growing x and y keeps every part in range.
      const gains: Triple = heightRange < 1 ? [heightRange, heightRange, 1] : [1, 1, 1 / heightRange];
      const steeper = await graded(raster, { first: scaling(gains, [0.5, 0.5, 0.5], [0.5, 0.5, 0.5]) }, work);
      normalise(steeper, undefined, work.checkpoint);
      return steeper;
    }
    return raster;
  }

  const maps: [string, Raster][] = [];
  for (const [role, map] of Object.entries(picture.maps ?? {})) maps.push([role, await change(map, role)]);
  const lead = await change(picture, holdsColour(picture.role) ? 'color' : picture.role);
  return { adjusted: withMaps(lead, maps, picture.role), lacking: [...unused] };
}

/** Matching and the two points come before the gamma, and hue, saturation and tint after it. */
function colourGrade(source: Raster, match: Raster | undefined, settings: ColourSettings): Grade {
  const { black, white, midtones, hue, saturation, tint, tintStrength, matchStrength } = settings;
  // Equal points give a threshold.
  const contrast = 1 / (white - black || 1e-6);
  const levels = scaling([contrast, contrast, contrast], [black, black, black], [0, 0, 0]);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => saturation * part((hue * Math.PI) / 180));
  const turn: Affine = [
    [1, 0, 0, 0],
    [0, cos, -sin, 0],
    [0, sin, cos, 0],
  ];
  return {
    first: compose(match ? matching(source, match, matchStrength) : IDENTITY, levels),
    exponent: 3 ** -midtones,
    last: compose(toYCbCr, turn, tint ? tinting(tint, tintStrength) : IDENTITY, fromYCbCr),
  };
}

/** In YCbCr: moves the chroma towards the tint's, which grows with the luma so that black stays black. */
function tinting(tint: string, strength: number): Affine {
  const colour = [1, 3, 5].map((at) => parseInt(tint.slice(at, at + 2), 16) / 255) as Triple;
  const [, blue, red] = transform(toYCbCr, colour).map((part) => (strength * part) / Math.max(0.25, luma(...colour)));
  return [
    [1, 0, 0, 0],
    [blue, 1 - strength, 0, 0],
    [red, 0, 1 - strength, 0],
  ];
}

/** Reinhard's transfer, in YCbCr: each channel takes on the other picture's mean and deviation. */
function matching(source: Raster, match: Raster, strength: number): Affine {
  const [from, to] = [source, match].map(colourMoments);
  const towards = (start: number, end: number) => start + strength * (end - start);
  const gains = from.deviations.map((deviation, c) =>
    towards(1, Math.min(MAX_MATCH_GAIN, (to.deviations[c] + 1e-6) / (deviation + 1e-6))),
  );
  const means = from.means.map((mean, c) => towards(mean, to.means[c]));
  return compose(toYCbCr, scaling(gains, from.means, means), fromYCbCr);
}

function stretching(map: Raster, gain: number, shift: number): Affine {
  const [mean] = colourMoments(map).means;
  return scaling([gain, gain, gain], [mean, mean, mean], [mean + shift, mean + shift, mean + shift]);
}

/** Of YCbCr, weighted by opacity. */
function colourMoments(raster: Raster): { means: number[]; deviations: number[] } {
  const { samples, channels, width, height } = raster;
  const white = whiteOf(raster);
  const step = Number(colourChannels(raster) === 3);
  const sums = [0, 0, 0];
  const squares = [0, 0, 0];
  let total = 0;
  const count = Math.min(width * height, MEASURED_PIXELS);
  for (let k = 0; k < count; k++) {
    // One pixel from each run, at a place that varies, or a pattern could fall in step with the stride.
    const at = channels * Math.floor(((k + ((k * 0.618034) % 1)) * width * height) / count);
    const weight = hasAlpha(raster) ? samples[at + channels - 1] : 1;
    const colour = transform(toYCbCr, [
      samples[at] / white,
      samples[at + step] / white,
      samples[at + 2 * step] / white,
    ]);
    if (!Number.isFinite(colour[0] * weight)) continue;
    total += weight;
    for (let c = 0; c < 3; c++) {
      sums[c] += weight * colour[c];
      squares[c] += weight * colour[c] ** 2;
    }
  }
  const means = sums.map((sum) => sum / (total || 1));
  return { means, deviations: squares.map((sum, c) => Math.sqrt(Math.max(0, sum / (total || 1) - means[c] ** 2))) };
}

async function graded(source: Raster, grade: Grade, work: Work): Promise<Raster> {
  const target = createRaster(source, source);
  const cost = source.width * source.height;
  const job = { source: withMaps(source, []), target, ...grade };
  await work.parallelFor(kernel, job, Math.ceil(cost / CHUNK_PIXELS), { cost });
  return target;
}
