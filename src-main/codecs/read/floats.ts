import { colourChannels, type Raster } from '#core/image/raster';
import { linearProfile } from '../colour/build';
import type { Matrix } from '../colour/matrix';
import type { Source } from './reader';

const PROBES = 4096;

/** Replaces NaN by 0 and infinities by the channel's extremes, in place. One such sample would spread through a blend. */
export function mendFloats({ samples, channels }: Raster, { notify }: Source): void {
  let mended = 0;
  for (let channel = 0; channel < channels; channel++) {
    const before = mended;
    let [lowest, highest] = [0, 1];
    for (let i = channel; i < samples.length; i += channels) {
      if (!Number.isFinite(samples[i])) mended++;
      else if (samples[i] < lowest) lowest = samples[i];
      else if (samples[i] > highest) highest = samples[i];
    }
    if (mended === before) continue;
    for (let i = channel; i < samples.length; i += channels) {
      samples[i] = Math.min(highest, Math.max(lowest, samples[i] || 0));
    }
  }
  if (mended > 0) notify(`has infinite or undefined values (${mended}), which were replaced.`);
}

/**
 * Float files hold linear light or data, and do not say which. The numbers stay as they are in both cases, but light
 * gets a linear profile, so that it is shown, mixed and exported in its true colours.
 */
export function tagLight(raster: Raster, matrix?: Matrix): Raster {
  return looksLikeData(raster) ? raster : { ...raster, profile: linearProfile(matrix) };
}

/** Grey, as height and roughness are, or unit vectors throughout, as normals are. */
function looksLikeData(raster: Raster): boolean {
  if (colourChannels(raster) === 1) return true;
  const count = raster.width * raster.height;
  let [greys, normals] = [0, 0];
  for (let probe = 0; probe < PROBES; probe++) {
    // Steps of the golden ratio fall into no row or column.
    const at = raster.channels * Math.floor(((probe * 0.6180339887) % 1) * count);
    const [red, green, blue] = raster.samples.subarray(at, at + 3);
    if (red === green && green === blue) greys++;
    if (blue >= 0.5 && Math.abs(Math.hypot(2 * red - 1, 2 * green - 1, 2 * blue - 1) - 1) < 0.08) normals++;
  }
  return greys === PROBES || normals > 0.95 * PROBES;
}
