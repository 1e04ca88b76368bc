import { changeAllMaps, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import type { Work } from '../../work/work';
import type { Territory } from './borders';
import type { Layer } from './layers';
import kernel, { BAND_ROWS, type MixtureJob } from './mixture.kernel';
import { cellOf } from './shadows';

export interface Finish {
  /** The width of a border in pixels. */
  softness: number;
  /** From 0 to 1, how dark the creases between textures are. */
  shadow: number;
}

/** Each layer's own seams are corrected already, so only the borders are touched. */
export async function drawMixture(
  territory: Territory,
  layers: Layer[],
  { softness, shadow }: Finish,
  work: Work,
): Promise<Picture> {
  const pictures = layers.map(({ picture }) => picture);
  const maps: MixtureJob['maps'] = [];
  const drawn = changeAllMaps(pictures[0], (first, role) => {
    const rasters: Raster[] = pictures.map((picture) =>
      first === pictures[0] ? withMaps(picture, []) : picture.maps![role!],
    );
    const result = createRaster(territory, rasters.find(({ profile }) => profile) ?? first);
    maps.push({ role, layers: rasters, result });
    return result;
  });
  const reliefs = layers.map(({ relief }) => relief);
  const job = { territory, maps, reliefs, softness, shadow, cell: cellOf(reliefs) };
  await work.spread(kernel, job, Math.ceil(territory.height / BAND_ROWS));
  return drawn;
}
