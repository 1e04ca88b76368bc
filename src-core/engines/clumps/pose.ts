import { BicubicSampler } from '../../numeric/bicubic';
import type { Size } from '../../numeric/box';
import { normalise } from '../../image/normals';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { createRaster, hasAlpha, whiteOf, type Raster } from '../../image/raster';

export interface Pose {
  scale: number;
  /** In degrees clockwise. */
  rotation: number;
}

interface Angle {
  cos: number;
  sin: number;
}

const TURNED_COLUMNS = 16;

export const isSideways = (rotation: number) => rotation % 180 !== 0 && rotation % 90 === 0;

/** The largest scale, up to 1, at which all of a texture has room in `size`. */
export function roomFor({ width, height }: Size, rotation: number, size: Size): number {
  const [across, down] = isSideways(rotation) ? [height, width] : [width, height];
  return Math.min(1, size.width / across, size.height / down);
}

/** The scale in use. With `fit`, the pose's scale counts from that at which the texture has room. */
export function scaleOf(texture: Size, { scale, rotation }: Pose, { size, fit }: { size: Size; fit: boolean }): number {
  return scale * (fit ? roomFor(texture, rotation, size) : 1);
}

/** The texture scaled and turned, cut to the largest upright rectangle that it fills, and to at most `limit`. */
export function posed(texture: Picture, { scale, rotation }: Pose, limit: Size, checkpoint: () => void): Picture {
  if (scale === 1 && rotation % 360 === 0) return texture;
  // Rounded, so that quarter turns move whole pixels.
  const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.round(of((rotation * Math.PI) / 180) * 2 ** 40) / 2 ** 40);
  const filled = largestInside(texture, { cos: Math.abs(cos), sin: Math.abs(sin) });
  const fit = (length: number, most: number) => {
    const whole = Math.max(1, Math.floor(length * scale));
    // Cropping keeps the parity, so that the centre stays on the same pixel grid.
    return whole > most ? most + ((whole - most) % 2) : whole;
  };
  const size = { width: fit(filled.width, limit.width), height: fit(filled.height, limit.height) };
  return changeAllMaps(texture, (raster, role) => {
    const movesWholePixels = scale === 1 && rotation % 90 === 0 && !hasAlpha(raster);
    const result = movesWholePixels
      ? quarterTurned(raster, size, { cos, sin }, checkpoint)
      : resample(raster, size, scale, { cos, sin }, checkpoint);
    if (isNormalMap(role)) rotateNormals(result, { cos, sin: role === 'normal' ? -sin : sin }, checkpoint);
    return result;
  });
}

function largestInside({ width, height }: Size, { cos, sin }: Angle): Size {
  const short = Math.min(width, height);
  // Either two corners touch the long sides, or all four touch a side each.
  if (short <= 2 * sin * cos * Math.max(width, height) + 1e-6) {
    const [across, down] = width >= height ? [sin, cos] : [cos, sin];
    return { width: short / 2 / across, height: short / 2 / down };
  }
  const determinant = cos * cos - sin * sin;
  return { width: (width * cos - height * sin) / determinant, height: (height * cos - width * sin) / determinant };
}

/** Scales and rotates about the centre with a Catmull-Rom filter, widened when shrinking, and premultiplied alpha. */
function resample(source: Raster, size: Size, scale: number, { cos, sin }: Angle, checkpoint: () => void): Raster {
  const result = createRaster(size, source);
  const { channels, width, height } = source;
  const sampler = new BicubicSampler(source, true);
  const filterScale = Math.max(1, 1 / scale);
  for (let y = 0, to = 0; y < size.height; y++) {
    checkpoint();
    const dy = (y - (size.height - 1) / 2) / scale;
    for (let x = 0; x < size.width; x++, to += channels) {
      const dx = (x - (size.width - 1) / 2) / scale;
      const u = Math.min(width - 1, Math.max(0, (width - 1) / 2 + dx * cos + dy * sin));
      const v = Math.min(height - 1, Math.max(0, (height - 1) / 2 + dy * cos - dx * sin));
      sampler.add(u + 0.5, v + 0.5, filterScale, filterScale, 1);
      sampler.resolve();
      sampler.store(result.samples, to);
    }
  }
  return result;
}

/** What `resample` gives for a whole number of quarter turns. It goes in narrow strips, to stay in the cache. */
function quarterTurned(source: Raster, size: Size, { cos, sin }: Angle, checkpoint: () => void): Raster {
  const result = createRaster(size, source);
  const { samples, channels, width, height } = source;
  const target = result.samples;
  const [dx, dy] = [(1 - size.width) / 2, (1 - size.height) / 2];
  const corner = ((width - 1) / 2 + dx * cos + dy * sin + ((height - 1) / 2 + dy * cos - dx * sin) * width) | 0;
  const [across, down] = [(cos - sin * width) | 0, (sin + cos * width) | 0];
  for (let left = 0; left < size.width; left += TURNED_COLUMNS) {
    checkpoint();
    const length = channels * Math.min(TURNED_COLUMNS, size.width - left);
    for (let y = 0; y < size.height; y++) {
      const first = channels * (y * size.width + left);
      for (
        let to = first, from = channels * (corner + left * across + y * down);
        to < first + length;
        to += channels, from += channels * across
      ) {
        for (let c = 0; c < channels; c++) target[to + c] = samples[from + c];
      }
    }
  }
  return result;
}

/** Turns red towards green by the angle, which is clockwise where green points down. */
function rotateNormals(normals: Raster, { cos, sin }: Angle, checkpoint: () => void): void {
  const { samples, channels } = normals;
  if (channels < 3) return;
  const white = whiteOf(normals);
  const half = white / 2;
  const rounding = normals.depth === 32 ? 0 : 0.5;
  for (let at = 0; at < samples.length; at += channels) {
    if (at % (channels << 16) === 0) checkpoint();
    const x = samples[at] - half;
    const y = samples[at + 1] - half;
    samples[at] = Math.min(white, Math.max(0, half + x * cos - y * sin + rounding));
    samples[at + 1] = Math.min(white, Math.max(0, half + x * sin + y * cos + rounding));
  }
  normalise(normals);
}
