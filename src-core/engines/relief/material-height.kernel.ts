import type { Wrap } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import type { Kernel } from '../../runtime/work';
import { rowsOf } from './bands';
import { readRow, type Recipe } from './heights';
import { BSplineUpsampler } from '../../numeric/plane';
import type { Shape } from './shape';

interface HeightJob extends Shape {
  source: Raster;
  recipe: Recipe;
  grain: number;
  wrap: Wrap;
  /** 16-bit grey. */
  height: Raster;
}

/** How far each reaches from middle grey at most. The form goes to 1.2, so together they never clip. */
const FORM_REACH = 0.33;
const GRAIN_REACH = 0.1;

/** Draws a band of the height map: the form, enlarged, with the picture's grain on top. */
const kernel: Kernel<HeightJob> = {
  name: 'material-height',
  run({ source, recipe, form, smooth, contrast, grain, wrap, height }, band, checkpoint) {
    checkpoint();
    const [forms, smooths] = [form, smooth].map((plane) => new BSplineUpsampler(plane, source, wrap));
    const [levels, grains] = [new Float32Array(source.width), new Float32Array(source.width)];
    for (let [y, end] = rowsOf(band, source); y < end; y++) {
      forms.addRow(y, FORM_REACH, levels.fill(0.5));
      readRow(source, recipe, y, grains);
      smooths.addRow(y, -1, grains);
      for (let x = 0, at = y * source.width; x < levels.length; x++, at++) {
        const bump = grains[x] / contrast;
        height.samples[at] = 65535 * (levels[x] + (GRAIN_REACH * grain * bump) / Math.sqrt(1 + bump * bump)) + 0.5;
      }
    }
  },
};

export default kernel;
