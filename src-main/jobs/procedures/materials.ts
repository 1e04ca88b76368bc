import { sameSize, type Size } from '#core/numeric/box';
import type { Wrap } from '#core/numeric/edges';
import { mapsOf, packFile, unpackMap, unpackMaterial } from '#core/image/packings';
import { holdsColour, type RoledFile } from '#core/image/materials';
import { normalise } from '#core/image/normals';
import { withMaps, type Picture } from '#core/image/picture';
import { hasAlpha, whiteOf, type Raster } from '#core/image/raster';
import { resizeRaster } from '#core/image/resize';
import type { SourceMap } from '#core/image/source-map';
import { drawTargetFile, fitHeights } from '#core/image/targets';
import { alphaRange } from '#core/image/transparency';
import { drawWeights } from '#core/image/weights';
import { encodePicture } from '../../codecs/encode';
import type { ExportFormat } from '../../codecs/formats';
import { convertProfile } from '../../codecs/profiles';

/** One map of a file, at its material's size. */
export function extractMap({ source, role, size }: { source: RoledFile<Raster>; role: string; size: Size }) {
  return scaleMap(unpackMap(source, role), role, size);
}

export async function packMaps({ picture, role }: { picture: Picture; role: string }) {
  return packFile(unpackMaterial(picture), role);
}

/** The material unpacked, at one size, with its colours in sRGB and its heights from 0 to 1. */
export async function prepareForTarget({
  picture,
  size = picture,
  wrap,
}: {
  picture: Picture;
  size?: Size;
  wrap?: Wrap;
}) {
  const unpacked = unpackMaterial(picture);
  const notices: string[] = [];
  const maps: [string, Raster][] = [];
  for (const [role, map] of Object.entries(mapsOf(unpacked)) as [string, Raster][]) {
    const fitted = role === 'height' ? fitHeights(map) : undefined;
    const [lowest, highest] = fitted?.range.map((value) => Number(value.toPrecision(4))) ?? [];
    if (fitted) notices.push(`The heights ran from ${lowest} to ${highest}, and now run from black to white.`);
    const scaled = await scaleMap(fitted?.raster ?? map, role, size, wrap);
    maps.push([role, holdsColour(role) ? await convertProfile(scaled, undefined) : scaled]);
  }
  const material = withMaps(maps[0][1], maps.slice(1), unpacked.role);
  const { color, opacity } = mapsOf(material);
  const isTransparent = Boolean(opacity || (color && hasAlpha(color) && alphaRange(color).lowest < whiteOf(color)));
  return { material, isTransparent, notices };
}

export function encodeForTarget({ material, role, format }: { material: Picture; role: string; format: ExportFormat }) {
  return encodePicture(drawTargetFile(material, role), format);
}

export async function encodeWeights({ size, shares, map }: { size: Size; shares: number[]; map?: SourceMap }) {
  const files: Uint8Array[] = [];
  for (const raster of drawWeights(size, shares, map)) files.push((await encodePicture(raster, 'png')).bytes);
  return files;
}

async function scaleMap(map: Raster, role: string, size: Size, wrap?: Wrap): Promise<Raster> {
  if (sameSize(map, size)) return map;
  const scaled = await resizeRaster(map, { width: size.width, height: size.height }, { wrap });
  if (role === 'normal') normalise(scaled);
  return scaled;
}
