import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { sharedArray } from '../../runtime/shared-memory';
import { BRIGHTNESS, detailOf, featureSize, heightsOf, readPlane, softBlur, withoutGrain } from '../relief';
import { combine, momentsOf, BSplineUpsampler, type Plane } from '../../numeric/plane';

export interface Relief {
  /** How far each pixel stands above its surroundings, from `LEVEL_GROUND` in steps of `RELIEF_UNIT` a deviation. */
  levels: Uint8Array;
  /** The radius of its features in pixels. */
  featureSize: number;
  /** About 1 for stones between deep joints, and near 0 for a surface that is merely mottled. */
  boldness: number;
}

export const LEVEL_GROUND = 128;
export const RELIEF_UNIT = 40;

/** A larger texture is reduced: to be measured, and to have its relief drawn. */
const MEASURED_SIDE = 600;
const DRAWN_SIDE = 1500;
/** The jointedness of paving. */
const PAVING_JOINTS = 3;
/** The deviation of brightness against its mean, in a texture whose hollows lie in shadow. */
const SHADOWED_CONTRAST = 0.28;

export function reliefOf(texture: Picture, checkpoint: () => void): Relief {
  const shrinkTo = (side: number) => Math.ceil(Math.sqrt(texture.width * texture.height) / side);
  const [measured, drawn] = [shrinkTo(MEASURED_SIDE), shrinkTo(DRAWN_SIDE)];
  const { raster, recipe, isMap, joints, small } = heightsOf(texture, measured, checkpoint);
  const size = featureSize(small, checkpoint) * measured;
  const paved = Math.min(1, Math.max(0, joints / PAVING_JOINTS)) ** 2;
  // A height map fills its range however shallow the surface is, so only its joints tell how deep it goes.
  const contrast = () => contrastOf(small, readPlane(texture, BRIGHTNESS, measured, checkpoint), checkpoint);
  const boldness = isMap ? 0.2 + 0.8 * paved : (0.35 + 0.65 * paved) * contrast() ** 0.7;
  const heights = drawn === measured ? small : readPlane(raster, recipe, drawn, checkpoint);
  const shaped = (isMap ? levelled : sculpted)(heights, size / drawn, checkpoint);
  return { levels: toLevels(shaped, texture, checkpoint), featureSize: size, boldness };
}

function contrastOf(heights: Plane, brightness: Plane, checkpoint: () => void): number {
  const { deviation } = momentsOf(detailOf(heights, checkpoint));
  return Math.min(3, deviation / (Math.abs(momentsOf(brightness).mean) || 1) / SHADOWED_CONTRAST);
}

/** Heights against those around them, in standard deviations. Left in, broad slopes would act as clumps. */
function levelled(heights: Plane, size: number, checkpoint: () => void): Plane {
  const radius = Math.sqrt(heights.values.length) / 20 + 2.5 * size;
  const local = combine(heights, 1, softBlur(heights, radius, checkpoint), -1);
  return combine(local, 1 / (momentsOf(local).deviation || 1), local, 0);
}

/** Makes a surface out of brightness: grain goes, pale and dark stones get one height, and each gets a rounded top. */
function sculpted(brightness: Plane, size: number, checkpoint: () => void): Plane {
  const clean = withoutGrain(levelled(brightness, size, checkpoint), Math.ceil(size / 4), checkpoint);
  const { values } = clean;
  for (let i = 0; i < values.length; i++) values[i] /= Math.sqrt(0.8 + values[i] * values[i]);
  const domes = softBlur(clean, size / 2, checkpoint);
  // Mounds hold a tuft together, whose leaves would otherwise come one by one.
  const mounds = softBlur(domes, 1.5 * size, checkpoint);
  return combine(combine(widened(clean, checkpoint), 1.15, domes, 0.55), 1, mounds, 1.1);
}

/** Heights grow by a pixel, so that a leaf or a pebble brings its own dark outline along. */
function widened({ width, height, values }: Plane, checkpoint: () => void): Plane {
  const highest = new Float32Array(values.length);
  for (let y = 0; y < height; y++) {
    checkpoint();
    const [up, down] = [y > 0 ? width : 0, y + 1 < height ? width : 0];
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const sideways = Math.max(values[x > 0 ? i - 1 : i], values[x + 1 < width ? i + 1 : i]);
      highest[i] = Math.max(values[i], sideways, values[i - up], values[i + down]);
    }
  }
  return { width, height, values: highest };
}

function toLevels(plane: Plane, { width, height }: Size, checkpoint: () => void): Uint8Array {
  const levels = sharedArray(Uint8Array, width * height);
  const stretcher = new BSplineUpsampler(plane, { width, height }, { x: false, y: false });
  const row = new Float32Array(width);
  for (let y = 0; y < height; y++) {
    checkpoint();
    stretcher.addRow(y, RELIEF_UNIT, row.fill(LEVEL_GROUND + 0.5));
    for (let x = 0; x < width; x++) levels[y * width + x] = Math.max(0, Math.min(255, row[x] | 0));
  }
  return levels;
}
