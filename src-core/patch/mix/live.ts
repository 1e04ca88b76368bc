import type { Raster } from '../../image/raster';
import type { Excerpt } from './excerpt';
import kernel, { BAND_ROWS, type MixtureJob } from './mixture.kernel';
import { fractionsLeft } from './paint';
import { award, divide } from './thresholds';

/** An excerpt with the maps that are on the screen. Their layers are 8-bit RGBA, as a canvas takes them. */
export interface ShownExcerpt extends Excerpt {
  maps: { role?: string; layers: Uint8Array[] }[];
}

const unwatched = () => {};

/** Draws an excerpt in one set of shares after another, by the engine's own steps, and always into the same memory. */
export class LiveMix {
  private readonly owners: Uint8Array;
  private readonly maps: MixtureJob['maps'];
  private readonly sampleOwners: Uint8Array;

  constructor(private readonly excerpt: ShownExcerpt) {
    const { field, sample, maps } = excerpt;
    const { width, height } = field;
    const asRaster = (samples: Uint8Array): Raster => ({ width, height, channels: 4, depth: 8, samples });
    this.owners = new Uint8Array(width * height);
    this.sampleOwners = new Uint8Array(sample?.priorities[0].length ?? 0);
    this.maps = maps.map(({ role, layers }) => ({
      role,
      layers: layers.map(asRaster),
      result: asRaster(new Uint8Array(4 * width * height)),
    }));
  }

  draw(shares: number[]): { owners: Uint8Array; results: Raster[] } {
    const { excerpt, owners, maps } = this;
    const { field, sample, finish, paintedCounts, area } = excerpt;
    const fractions = fractionsLeft(shares, paintedCounts, area);
    const { offsets } = divide(sample ?? field, fractions, sample ? this.sampleOwners : owners, unwatched);
    if (sample) award(field, fractions, offsets, owners);
    const job = { territory: { ...field, owners, offsets }, maps, finish };
    for (let band = 0; band * BAND_ROWS < field.height; band++) kernel.run(job, band, unwatched);
    return { owners, results: maps.map(({ result }) => result) };
  }
}
