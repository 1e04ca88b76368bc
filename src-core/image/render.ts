import type { Work } from '../work/work';
import { commonFormat, convertFormat } from './colour';
import { normalise, turnNormals } from './normals';
import { isNormalMap, withMaps, type Picture } from './picture';
import { copyRaster, createRaster, type Raster } from './raster';
import { IN_PLACE, isCollage, type Collage, type Drawing, type SourceMap } from './source-map';

/** The one renderer: it gathers a collage's pixels, for every map that all its sources have, and corrects seams. */
export async function render(drawing: Drawing, work: Work): Promise<Picture> {
  if (!isCollage(drawing)) return drawing;
  if (drawing.draw) return drawing.draw(work);
  const { sources } = drawing;
  const lead = await renderMap(drawing, sources, sources[0].role, work);
  const maps: [string, Raster][] = [];
  for (const role of Object.keys(sources[0].maps ?? {})) {
    const rasters = sources.flatMap((source) => source.maps?.[role] ?? []);
    if (rasters.length === sources.length) maps.push([role, await renderMap(drawing, rasters, role, work)]);
  }
  return withMaps(lead, maps, sources[0].role);
}

/** The leading picture alone, with its seams as they fall: quick enough for frames of work in progress. */
export function sketch(drawing: Drawing): Raster {
  return isCollage(drawing) ? gather(drawing.map, inOneFormat(drawing.sources), () => {}) : drawing;
}

async function renderMap({ map, correctSeams }: Collage, rasters: Raster[], role: string | undefined, work: Work) {
  const sources = inOneFormat(rasters);
  const gathered = gather(map, sources, work.checkpoint);
  if (isNormalMap(role)) turnNormals(gathered, map, role === 'normal', work.checkpoint);
  if (correctSeams) {
    await correctSeams(gathered, sources, map, work, role);
    if (isNormalMap(role)) normalise(gathered, map, work.checkpoint);
  }
  return gathered;
}

function inOneFormat(rasters: Raster[]): Raster[] {
  const format = commonFormat(rasters);
  return rasters.map((raster) => convertFormat(raster, format));
}

function gather(map: SourceMap, sources: Raster[], checkpoint: () => void): Raster {
  const [first] = sources;
  const { channels } = first;
  const profile = sources.find((source) => source.profile)?.profile;
  const overFirst = first.width === map.width && first.height === map.height;
  const result = overFirst ? copyRaster(first) : createRaster(map, first);
  const { samples } = result;
  const { input, position } = map;
  const arrays = [first, ...sources].map((source) => source.samples);
  for (const box of map.boxes) {
    for (let y = box.y; y < box.y + box.height; y++) {
      if (y % 64 === 0) checkpoint();
      for (let i = y * map.width + box.x, end = i + box.width; i < end; i++) {
        if (input[i] === IN_PLACE) continue;
        const source = arrays[input[i]];
        const from = position[i] * channels;
        const to = i * channels;
        samples[to] = source[from];
        if (channels > 1) samples[to + 1] = source[from + 1];
        if (channels > 2) samples[to + 2] = source[from + 2];
        if (channels > 3) samples[to + 3] = source[from + 3];
      }
    }
  }
  return profile ? { ...result, profile } : result;
}
