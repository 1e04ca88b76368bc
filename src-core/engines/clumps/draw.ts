import { changeAllMaps, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { Territory } from './borders';
import { BAND_ROWS, type Finish } from './finish';
import kernel, { type MixtureJob } from './mixture.kernel';

/** Each layer's own seams are corrected already, so only the borders are touched. */
export async function drawMixture(
  territory: Territory,
  pictures: Picture[],
  finish: Finish,
  work: Work,
): Promise<Picture> {
  const maps: MixtureJob['maps'] = [];
  const drawn = changeAllMaps(pictures[0], (first, role) => {
    const rasters: Raster[] = pictures.map((picture) =>
      first === pictures[0] ? withMaps(picture, []) : picture.maps![role!],
    );
    const result = createRaster(territory, rasters.find(({ profile }) => profile) ?? first);
    maps.push({ role, layers: rasters, result });
    return result;
  });
  await work.parallelFor(kernel, { territory, maps, finish }, Math.ceil(territory.height / BAND_ROWS));
  return drawn;
}
