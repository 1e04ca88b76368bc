// Pictures of few colours. A colour is packed as 8-bit RGBA, with red in the lowest byte.
import { colourChannels, hasAlpha, type Raster } from './raster';

export const MAX_PALETTE_COLOURS = 256;

/** Gives a function that packs one pixel of an 8-bit raster. */
export function colourReader(raster: Raster): (pixel: number) => number {
  const { samples, channels } = raster;
  const step = colourChannels(raster) === 3 ? 1 : 0;
  const isOpaque = !hasAlpha(raster);
  return (pixel) => {
    const at = pixel * channels;
    const alpha = isOpaque ? 255 : samples[at + channels - 1];
    return packColour(samples[at], samples[at + step], samples[at + 2 * step], alpha);
  };
}

export function packColour(red: number, green: number, blue: number, alpha: number): number {
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

export function unpackColour(colour: number): number[] {
  return [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255, colour >>> 24];
}

/** The colours in use, outside `ignored`, unless the raster is deeper than 8 bits or has more than a palette holds. */
export function usedColours(raster: Raster, ignored?: Raster): number[] | undefined {
  if (raster.depth !== 8) return undefined;
  const read = colourReader(raster);
  const colours = new Set<number>();
  let last: number | undefined;
  for (let pixel = 0; pixel < raster.width * raster.height; pixel++) {
    const colour = read(pixel);
    if (colour === last || ignored?.samples[pixel]) continue;
    last = colour;
    if (colours.add(colour).size > MAX_PALETTE_COLOURS) return undefined;
  }
  return [...colours];
}

/** The palette in its own order, and then those of `colours` that it lacks. If that is too many, `colours` alone. */
export function extendPalette(palette: readonly number[], colours: readonly number[]): number[] | undefined {
  const distinct = [...new Set(colours)];
  const extended = [...palette, ...distinct.filter((colour) => !palette.includes(colour))];
  return [extended, distinct].find(({ length }) => length <= MAX_PALETTE_COLOURS);
}

/** Each pixel's first place in the raster's palette, unless it has none, or an edit has brought in other colours. */
export function paletteIndices(raster: Raster): Uint8Array | undefined {
  const { palette, width, height } = raster;
  if (!palette || raster.depth !== 8) return undefined;
  const places = new Map(palette.map((colour, index) => [colour, index] as const).reverse());
  const read = colourReader(raster);
  const indices = new Uint8Array(width * height);
  for (let pixel = 0; pixel < indices.length; pixel++) {
    const index = places.get(read(pixel));
    if (index === undefined) return undefined;
    indices[pixel] = index;
  }
  return indices;
}
