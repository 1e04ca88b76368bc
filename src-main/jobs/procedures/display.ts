import { intersect, wholeOf, type Box } from '#core/numeric/box';
import { convertFormat } from '#core/image/colour';
import { tintInputs, tintPatches } from '#core/image/origins';
import { createRaster, crop, type Raster } from '#core/image/raster';
import type { SourceMap } from '#core/image/source-map';
import { plainTile, reduceBox, tileSize, type Overlay } from '#core/image/tiles';
import { encodePicture } from '../../codecs/encode';
import { convertProfile } from '../../codecs/profiles';
import { resizeRaster } from '#core/image/resize';

/** How to show a raster: in its true colours, with its numbers as they are, or as the opacity of a mask. */
export type Look = 'colour' | 'data' | 'mask';

interface Tile {
  raster: Raster;
  overlay?: Overlay;
  box: Box;
  level: number;
  look: Look;
}

/** 8-bit sRGB with alpha, in ordinary memory, as a canvas takes it. */
export async function drawTile({ raster, overlay, box, level, look }: Tile): Promise<ArrayBuffer> {
  const tile = await drawBox(raster, box, level, look);
  const part = overlay && intersect(box, { ...wholeOf(overlay.raster), x: overlay.at.x, y: overlay.at.y });
  if (!part) return tile;
  const within = { ...part, x: part.x - overlay.at.x, y: part.y - overlay.at.y };
  const pixels = new Uint32Array(tile);
  const overlaid = new Uint32Array(await drawBox(overlay.raster, within, level, look));
  const { width, height } = tileSize(part, level);
  const stride = tileSize(box, level).width;
  const first = ((part.y - box.y) >> level) * stride + ((part.x - box.x) >> level);
  for (let y = 0; y < height; y++) pixels.set(overlaid.subarray(y * width, (y + 1) * width), first + y * stride);
  return tile;
}

async function drawBox(raster: Raster, box: Box, level: number, look: Look): Promise<ArrayBuffer> {
  if (look !== 'mask' && raster.depth === 8 && raster.channels === 3 && !raster.profile && level < 2) {
    return plainTile(raster, box, level).buffer;
  }
  const reduced = reduceBox(raster, box, level);
  const shown = look === 'colour' ? await convertProfile(reduced, undefined) : reduced;
  const { samples, channels } = convertFormat(shown, { channels: look === 'mask' ? 1 : shown.channels, depth: 8 });
  const pixels = new Uint32Array(samples.length / channels);
  for (let i = 0, at = 0; i < pixels.length; i++, at += channels) {
    const colour =
      channels < 3 ? samples[at] * 0x010101 : samples[at] | (samples[at + 1] << 8) | (samples[at + 2] << 16);
    const alpha = look === 'mask' || channels % 2 === 0 ? samples[at + channels - 1] : 255;
    pixels[i] = (look === 'mask' ? 0xffffff : colour) | (alpha << 24);
  }
  return pixels.buffer;
}

/** A PNG of `box`, at most `side` pixels each way. */
export async function drawThumbnail({ raster, box, side }: { raster: Raster; box: Box; side: number }) {
  const scale = Math.min(1, side / Math.max(box.width, box.height));
  // A box filter reduces it to between two and four times its final size, and the resampler does the rest.
  const level = Math.max(0, Math.floor(-Math.log2(scale)) - 1);
  const [width, height] = [box.width, box.height].map((length) => Math.max(1, Math.round(length * scale)));
  const small = await resizeRaster(level > 0 ? reduceBox(raster, box, level) : crop(raster, box), { width, height });
  const shown = await convertProfile(small, undefined);
  return (await encodePicture(convertFormat(shown, { channels: shown.channels, depth: 8 }), 'png')).bytes;
}

/** Shows a source map, with one tint for each input or for each copied patch. */
export function drawOrigins({
  map,
  sourceWidths,
  by,
}: {
  map: SourceMap;
  sourceWidths: number[];
  by: 'input' | 'patch';
}) {
  return by === 'input'
    ? tintInputs(map.input, createRaster(map, { channels: 4, depth: 8 }))
    : tintPatches(map, sourceWidths);
}
