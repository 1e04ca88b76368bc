import { changeAllMaps, withMaps, type Picture } from '../../image/picture';
import { createRaster, type Raster } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { LabelMap } from './priority-field';
import { BAND_ROWS, type EdgeEffects } from './edge-effects';
import kernel, { type MixtureJob } from './mixture.kernel';

/** Composites every map of the layers by the labels. Seams inside a layer were corrected when it was grown. */
export async function drawMixture(
  labelMap: LabelMap,
  pictures: Picture[],
  effects: EdgeEffects,
  work: Work,
): Promise<Picture> {
  const maps: MixtureJob['maps'] = [];
  const drawn = changeAllMaps(pictures[0], (first, role) => {
    const rasters: Raster[] = pictures.map((picture) =>
      first === pictures[0] ? withMaps(picture, []) : picture.maps![role!],
    );
    const result = createRaster(labelMap, rasters.find(({ profile }) => profile) ?? first);
    maps.push({ role, layers: rasters, result });
    return result;
  });
  await work.parallelFor(kernel, { labelMap, maps, effects }, Math.ceil(labelMap.height / BAND_ROWS));
  return drawn;
}
