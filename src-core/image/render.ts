import type { Work } from '../runtime/work';
import { sameSize, wholeOf, type Box, type Size } from '../numeric/box';
import { commonFormat, convertFormat } from './colour';
import gather, { BAND_ROWS } from './gather.kernel';
import normaliseKernel, { NORMALISED_ROWS } from './normalise.kernel';
import { turnNormals } from './normals';
import { isNormalMap, withMaps, type Picture } from './picture';
import { copyRaster, createRaster, crop, type Raster } from './raster';
import { IN_PLACE, isCollage, type Collage, type Drawing, type SourceMap } from './source-map';
import warp from './warp.kernel';

/** Gathers a collage's pixels, for every map that all its sources have, and corrects seams. */
export async function render(drawing: Drawing, work: Work): Promise<Picture> {
  if (!isCollage(drawing)) return drawing;
  if (drawing.draw) return drawing.draw(work);
  const { map, sources } = drawing;
  const roles = Object.keys(sources[0].maps ?? {}).filter((role) => sources.every(({ maps }) => maps?.[role]));
  const [lead, ...maps] = [sources, ...roles.map((role) => sources.map(({ maps }) => maps![role]))].map((rasters) =>
    planGathering(map, rasters),
  );
  // The cost is the area that moves, however large the photo around it.
  const moved = map.boxes.reduce((area, box) => area + box.width * box.height, 0);
  const job = { map, rasters: [lead, ...maps].map(({ samples }) => samples) };
  await work.parallelFor(gather, job, Math.ceil(map.height / BAND_ROWS), { cost: moved });
  await finishMap(drawing, lead, sources[0].role, work);
  for (const [i, role] of roles.entries()) await finishMap(drawing, maps[i], role, work);
  return withMaps(
    lead.gathered,
    roles.map((role, i) => [role, maps[i].gathered]),
    sources[0].role,
  );
}

/** The leading picture alone, with no seam correction: quick enough for previews of work in progress. */
export function sketch(drawing: Drawing): Raster {
  if (!isCollage(drawing)) return drawing;
  const { map } = drawing;
  const { gathered, samples } = planGathering(map, drawing.sources);
  for (let band = 0; band * BAND_ROWS < map.height; band++) gather.run({ map, rasters: [samples] }, band, () => {});
  return gathered;
}

/** The same for `part` alone, of a collage that has the size of its first source, as a healed photo has. */
export function sketchPart({ map, sources }: Collage, part: Box): Raster {
  const rasters = inOneFormat(sources);
  const gathered = crop(rasters[0], part);
  const area = part.width * part.height;
  const input = new Uint8Array(area);
  const position = new Uint32Array(area);
  for (let y = 0, at = part.y * map.width + part.x; y < part.height; y++, at += map.width) {
    input.set(map.input.subarray(at, at + part.width), y * part.width);
    position.set(map.position.subarray(at, at + part.width), y * part.width);
  }
  const job = {
    map: { width: part.width, height: part.height, input, position, boxes: [wholeOf(part)] },
    rasters: [
      { sources: rasters.map(({ samples }) => samples), result: gathered.samples, channels: gathered.channels },
    ],
  };
  for (let band = 0; band * BAND_ROWS < part.height; band++) gather.run(job, band, () => {});
  return gathered;
}

async function finishMap(
  { map, correctSeams }: Collage,
  { gathered, sources }: ReturnType<typeof planGathering>,
  role: string | undefined,
  work: Work,
): Promise<void> {
  if (isNormalMap(role)) turnNormals(gathered, map, role === 'normal', work.checkpoint);
  await resampleWarped(gathered, sources, map, role, work);
  if (correctSeams) {
    await correctSeams(gathered, sources, map, work, role);
    if (isNormalMap(role)) await normaliseInParallel(gathered, work, map);
  }
}

/** See `normalise`. */
export function normaliseInParallel(normals: Raster, work: Work, map?: SourceMap): Promise<void> {
  const cost = (map?.boxes ?? [normals]).reduce((area, { width, height }: Size) => area + width * height, 0);
  const job = { normals: withMaps(normals, []), input: map?.input };
  return work.parallelFor(normaliseKernel, job, Math.ceil(normals.height / NORMALISED_ROWS), { cost });
}

async function resampleWarped(
  result: Raster,
  sources: Raster[],
  { warps }: SourceMap,
  role: string | undefined,
  work: Work,
) {
  if (!warps) return;
  const bands = warps.fields.flatMap((field) =>
    Array.from({ length: Math.ceil(field.box.height / BAND_ROWS) }, (_, k) => ({
      field,
      from: k * BAND_ROWS,
      to: Math.min(field.box.height, (k + 1) * BAND_ROWS),
    })),
  );
  const job = {
    bands,
    source: withMaps(sources[warps.input - 1], []),
    result,
    role: isNormalMap(role) ? role : undefined,
  };
  const area = warps.fields.reduce((sum, { labels }) => sum + labels.length, 0);
  await work.parallelFor(warp, job, bands.length, { cost: 16 * area });
}

function inOneFormat(rasters: Raster[]): Raster[] {
  const format = commonFormat(rasters);
  return rasters.map((raster) => convertFormat(raster, format));
}

/** The picture that is to be gathered, its sources in its format, and the kernel's part for them. */
function planGathering(map: SourceMap, rasters: Raster[]) {
  const sources = inOneFormat(rasters);
  const [first] = sources;
  const profile = sources.find((source) => source.profile)?.profile;
  const blank = sameSize(first, map) && map.input.includes(IN_PLACE) ? copyRaster(first) : createRaster(map, first);
  return {
    gathered: profile ? { ...blank, profile } : blank,
    sources,
    samples: { sources: sources.map(({ samples }) => samples), result: blank.samples, channels: first.channels },
  };
}
