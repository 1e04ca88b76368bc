// A texture's surface is its grain without its layout: the faces of its bricks, with no joints between them.
import { changeAllMaps, withMaps, type Picture } from '../../image/picture';
import { createRaster, crop, type Raster } from '../../image/raster';
import type { Box, Point } from '../../numeric/box';
import { hash } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import kernel, { type SurfaceJob } from './blend-surface.kernel';
import { BRIGHTNESS, readPlane } from '../relief';

/** The side of a scrap is this part of the texture's, which is less than a small brick's height. */
const SCRAPS_PER_SIDE = 40;
const CANDIDATES = 1200;
/** This many of the candidates are used: the calmest, which hold no joint. */
const SCRAPS = 360;

export const surfaceSeed = (seed: number, texture: number) => hash(seed, texture, 2);

/** Calm scraps of the layer, overlapped at random, each less its own mean. The result lies around middle grey. */
export async function surfaceOf(layer: Picture, textureSide: number, seed: number, work: Work): Promise<Picture> {
  const { width, height } = layer;
  const pitch = Math.max(2, Math.min(textureSide / SCRAPS_PER_SIDE, width, height) / 2);
  const cells = { width: Math.ceil(width / pitch), height: Math.ceil(height / pitch) };
  const side = { width: Math.ceil((2 * width) / cells.width), height: Math.ceil((2 * height) / cells.height) };
  const candidates = Array.from({ length: CANDIDATES }, (_, i) => {
    work.checkpoint();
    const x = hash(seed, i, 0) % (width - side.width + 1);
    const box = { x, y: hash(seed, i, 1) % (height - side.height + 1), ...side };
    return { box, unrest: unrestOf(layer, box) * (layer.maps?.height ? unrestOf(layer.maps.height, box) + 1e-6 : 1) };
  });
  const scraps = candidates.sort((a, b) => a.unrest - b.unrest).slice(0, SCRAPS);
  const corners: Point[] = scraps.map(({ box }) => ({ x: box.x, y: box.y }));
  const maps: SurfaceJob['maps'] = [];
  const surface = changeAllMaps(layer, (raster) => {
    const result = createRaster(raster, raster);
    const means = Float32Array.from(scraps.flatMap(({ box }) => meansOf(crop(raster, box))));
    maps.push({ layer: withMaps(raster, []), result, means });
    return result;
  });
  await work.parallelFor(kernel, { maps, cells, side, corners, seed }, cells.height);
  return surface;
}

/** The range of a scrap's brightness, after a reduction that removes its grain. */
function unrestOf(raster: Raster, box: Box): number {
  const { values } = readPlane(crop(raster, box), BRIGHTNESS, Math.ceil(box.width / 8), () => {});
  return Math.max(...values) - Math.min(...values);
}

function meansOf({ samples, channels, width, height }: Raster): number[] {
  const means = new Array<number>(channels).fill(0);
  for (let at = 0; at < samples.length; at++) means[at % channels] += samples[at] / (width * height);
  return means;
}
