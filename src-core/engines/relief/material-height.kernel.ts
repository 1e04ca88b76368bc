import type { Wrap } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { rowsOf } from './bands';
import { readRow, type ChannelWeights } from './heights';
import { BSplineUpsampler } from '../../numeric/plane';
import type { BaseLayer } from './shape';

interface HeightJob extends BaseLayer {
  source: Raster;
  weights: ChannelWeights;
  grain: number;
  /** See `noiseLevel`. */
  noise: number;
  wrap: Wrap;
  /** 16-bit grey. */
  height: Raster;
}

/** The amplitudes about middle grey. The form goes up to 1.2 and the grain to 1, so their sum never clips. */
const FORM_AMPLITUDE = 0.33;
const GRAIN_AMPLITUDE = 0.1;
/** Detail of this many deviations of the noise is halved. */
const NOISE_DEVIATIONS = 3.5;

/** Draws a band of the height map: the form, upsampled, with the picture's grain on top. */
const kernel: Kernel<HeightJob> = {
  name: 'material-height',
  run({ source, weights, form, smooth, contrast, noise, grain, wrap, height }, chunk, checkpoint) {
    checkpoint();
    const [formUpsampler, smoothUpsampler] = [form, smooth].map((plane) => new BSplineUpsampler(plane, source, wrap));
    const heights = new Float32Array(source.width);
    const grains = new Float32Array(source.width);
    const floor = (NOISE_DEVIATIONS * noise) ** 4;
    const [first, end] = rowsOf(chunk, source);
    for (let y = first; y < end; y++) {
      formUpsampler.addRow(y, FORM_AMPLITUDE, heights.fill(0.5));
      readRow(source, weights, y, grains);
      smoothUpsampler.addRow(y, -1, grains);
      for (let x = 0, at = y * source.width; x < heights.length; x++, at++) {
        // Coring: what noise alone could explain fades out, and clear detail stays.
        const squared = grains[x] * grains[x];
        const bump = (grains[x] * (floor > 0 ? (squared * squared) / (squared * squared + floor) : 1)) / contrast;
        height.samples[at] = 65535 * (heights[x] + (GRAIN_AMPLITUDE * grain * bump) / Math.sqrt(1 + bump * bump)) + 0.5;
      }
    }
  },
};

export default kernel;
