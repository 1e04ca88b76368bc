import { createMask, MARKED, type Mask } from './mask';
import { hasAlpha, type Raster } from './raster';

const NEARLY_OPAQUE = 0.98;
const NEARLY_CLEAR = 0.03;

/**
 * Every pixel that is less opaque than the picture's most opaque one, or undefined if there is none.
 * That takes in the whole fringe of a soft eraser, which would otherwise stay as a halo.
 */
export function erasedPixels(raster: Raster): Mask | undefined {
  if (!hasAlpha(raster)) return undefined;
  const { lowest, highest } = alphaRange(raster);
  if (highest === 0) return alphaBelow(raster, Infinity);
  if (lowest === highest) return undefined;
  // Lossy formats and brushes leave "opaque" a level or two short. If most opaque pixels are so, they are not erased.
  const nearly = NEARLY_OPAQUE * highest;
  const limit = countAlphaAtLeast(raster, highest) >= countAlphaAtLeast(raster, nearly) / 2 ? highest : nearly;
  return lowest < limit ? alphaBelow(raster, limit) : undefined;
}

/**
 * The pixels that are too transparent to be copied, or undefined if there is none: their colour may be anything.
 * Only the fully transparent ones count where little is opaque, as in smoke or hair, or where hardly any pixel is fully
 * transparent: such alpha is no cut-out, but data, as when it holds a height.
 */
export function hiddenPixels(raster: Raster): Mask | undefined {
  if (!hasAlpha(raster)) return undefined;
  const { lowest, highest } = alphaRange(raster);
  const opaque = Math.max(NEARLY_OPAQUE * highest, Number.MIN_VALUE);
  if (lowest >= opaque) return undefined;
  const area = raster.width * raster.height;
  const opaqueCount = countAlphaAtLeast(raster, opaque);
  const isData = area - countAlphaAtLeast(raster, NEARLY_CLEAR * highest) < (area - opaqueCount) / 20;
  if (isData && lowest > 0) return undefined;
  const mostlyThin = opaqueCount < countAlphaAtLeast(raster, Number.MIN_VALUE) / 4;
  return alphaBelow(raster, mostlyThin || isData ? Number.MIN_VALUE : opaque);
}

export function alphaRange({ samples, channels }: Raster): { lowest: number; highest: number } {
  let lowest = Infinity;
  let highest = 0;
  for (let at = channels - 1; at < samples.length; at += channels) {
    if (samples[at] < lowest) lowest = samples[at];
    if (samples[at] > highest) highest = samples[at];
  }
  return { lowest, highest };
}

function countAlphaAtLeast({ samples, channels }: Raster, alpha: number): number {
  let count = 0;
  for (let at = channels - 1; at < samples.length; at += channels) if (samples[at] >= alpha) count++;
  return count;
}

function alphaBelow(raster: Raster, limit: number): Mask {
  const { samples, channels } = raster;
  const mask = createMask(raster);
  for (let i = 0, at = channels - 1; at < samples.length; i++, at += channels) {
    if (samples[at] < limit) mask.samples[i] = MARKED;
  }
  return mask;
}
