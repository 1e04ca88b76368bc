import type { Mask } from '../../../image/mask';
import { colourChannels, whiteOf, type Raster } from '../../../image/raster';
import { tentBlur } from '../../../numeric/blur';
import type { Box } from '../../../numeric/box';

/** The radius of each level's blur, in the view's pixels. */
export const BLURS = [1, 2, 4];

/** Part of a picture, reduced by a whole factor, at several blurs. */
export class View {
  readonly width: number;
  readonly height: number;
  readonly colours: number;
  /** 1 for each pixel that may be looked at, and otherwise 0. */
  readonly known: Float32Array;
  /** For each of `BLURS`, a plane for each colour. They are square roots, so that shade counts about as much as light. */
  readonly levels: Float32Array[][];

  constructor(
    picture: Raster,
    barred: (Mask | undefined)[],
    readonly box: Box,
    readonly reduction: number,
    checkpoint: () => void,
  ) {
    const [width, height] = [box.width, box.height].map((side) => Math.max(1, Math.floor(side / reduction)));
    [this.width, this.height, this.colours] = [width, height, colourChannels(picture)];
    this.known = new Float32Array(width * height).fill(1);
    const planes = this.read(picture, barred, checkpoint);
    this.levels = BLURS.map((radius) => {
      const blurred = (values: Float32Array) => tentBlur({ width, height, values }, radius, checkpoint).values;
      const weights = blurred(this.known);
      return planes.map((plane) => {
        const values = blurred(plane);
        for (let i = 0; i < values.length; i++) values[i] /= Math.max(weights[i], 1e-3);
        return values;
      });
    });
  }

  /** Clears `known` where a block has a barred pixel, and leaves 0 in the planes there. */
  private read(picture: Raster, barred: (Mask | undefined)[], checkpoint: () => void): Float32Array[] {
    const { width, height, colours, known, box, reduction } = this;
    const { samples, channels } = picture;
    const planes = Array.from({ length: colours }, () => new Float32Array(width * height));
    const masks = barred.flatMap((mask) => (mask ? [mask.samples] : []));
    const [across, down] = [Math.min(box.width, width * reduction), Math.min(box.height, height * reduction)];
    for (let y = 0; y < down; y++) {
      if (y % 32 === 0) checkpoint();
      const row = Math.floor(y / reduction) * width;
      for (let x = 0, at = (box.y + y) * picture.width + box.x; x < across; x++, at++) {
        const i = row + Math.floor(x / reduction);
        for (let k = 0; k < masks.length; k++) if (masks[k][at]) known[i] = 0;
        for (let c = 0; c < colours; c++) planes[c][i] += samples[at * channels + c];
      }
    }
    const scale = 1 / (whiteOf(picture) * reduction ** 2);
    for (const plane of planes) {
      for (let i = 0; i < plane.length; i++)
        plane[i] = known[i] && plane[i] > 0 && plane[i] < Infinity ? Math.sqrt(scale * plane[i]) : 0;
    }
    return planes;
  }
}
