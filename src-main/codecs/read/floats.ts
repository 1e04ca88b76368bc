import { colourChannels, whiteOf, type Raster } from '#core/image/raster';
import { linearProfile } from '../colour/build';
import type { Matrix } from '../colour/matrix';
import type { InputFile } from './reader';

const PROBES = 4096;

/** Replaces NaN by 0 and infinities by the channel's extremes, in place. One such sample would contaminate a blend. */
export function replaceNonFinite({ samples, channels }: Raster, { notify }: InputFile): void {
  let replaced = 0;
  for (let channel = 0; channel < channels; channel++) {
    const before = replaced;
    let lowest = 0;
    let highest = 1;
    for (let i = channel; i < samples.length; i += channels) {
      if (!Number.isFinite(samples[i])) replaced++;
      else if (samples[i] < lowest) lowest = samples[i];
      else if (samples[i] > highest) highest = samples[i];
    }
    if (replaced === before) continue;
    for (let i = channel; i < samples.length; i += channels) {
      samples[i] = Math.min(highest, Math.max(lowest, samples[i] || 0));
    }
  }
  if (replaced > 0) notify(`has infinite or undefined values (${replaced}), which were replaced.`);
}

/**
 * Float files hold linear light or data, and do not say which. The numbers stay as they are in both cases, but light
 * gets a linear profile, so that it is shown, mixed and exported in its true colours.
 */
export function tagIfLinearLight(raster: Raster, matrix?: Matrix): Raster {
  return looksLikeData(raster) ? raster : { ...raster, profile: linearProfile(matrix) };
}

/** Grey, as height and roughness are, or unit vectors throughout, as normals are. */
export function looksLikeData(raster: Raster): boolean {
  if (colourChannels(raster) === 1) return true;
  const count = raster.width * raster.height;
  const white = whiteOf(raster);
  let greys = 0;
  let normals = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    // The golden-ratio sequence covers the picture evenly, and does not alias with its rows or columns.
    const at = raster.channels * Math.floor(((probe * 0.6180339887) % 1) * count);
    const [red, green, blue] = Array.from(raster.samples.subarray(at, at + 3), (value) => value / white);
    if (red === green && green === blue) greys++;
    if (blue >= 0.5 && Math.abs(Math.hypot(2 * red - 1, 2 * green - 1, 2 * blue - 1) - 1) < 0.08) normals++;
  }
  return greys === PROBES || normals > 0.95 * PROBES;
}
