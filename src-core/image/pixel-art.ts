// Keeps a result to the colours of its inputs. It works on finished pixels, so no engine needs to know of it.
import { colourReader, extendPalette, unpackColour, usedColours } from './indexed';
import type { Mask } from './mask';
import type { Picture } from './picture';
import { colourChannels, copyRaster, hasAlpha, type Raster } from './raster';

export type PaletteChoice = 'auto' | 'keep' | 'free';

export interface KeptColours {
  /** Those of each input. */
  colours: number[][];
  /** They are few and far apart, so a smoothed seam would show as a band of the next colour. */
  isCrisp: boolean;
  /** The result's `Raster.palette`, if the first input is indexed. */
  palette?: number[];
}

const MAX_REMEMBERED = 2 ** 20;
const MAX_CRISP_COLOURS = 64;
/** In 8-bit steps. The levels of a flat photo or a height map lie closer. */
const MIN_CRISP_GAP = 5;

/**
 * The colours to keep to, if any. Unasked, that needs every input to be indexed, or to look like pixel art.
 * What lies under `hole`, in the first input, does not count.
 */
export function coloursToKeep(inputs: Picture[], choice: PaletteChoice, hole?: Mask): KeptColours | undefined {
  if (choice === 'free' || inputs.length === 0) return undefined;
  const colours: number[][] = [];
  for (const [i, input] of inputs.entries()) {
    const used = usedColours(input, i === 0 ? hole : undefined);
    if (!used) return undefined;
    const isPixelArt = isIndexed(input, used) || (!input.role && used.length > 1 && areCrisp(used));
    if (choice === 'auto' && !isPixelArt) return undefined;
    colours.push(used);
  }
  const [first] = inputs;
  const palette =
    first.palette && isIndexed(first, colours[0]) ? extendPalette(first.palette, colours.flat()) : undefined;
  return { colours, isCrisp: colours.every(areCrisp), palette };
}

/**
 * The picture with each new colour replaced by the nearest kept one. With `owners`, a `SourceMap.input`, that is one of
 * the pixel's own input, so that a shadow on one texture does not take the colours of another.
 */
export function keepColours(picture: Picture, { colours, palette }: KeptColours, owners?: Uint8Array): Picture {
  const all = [...new Set(colours.flat())];
  if (picture.depth !== 8 || all.length === 0) return picture;
  const finders = [all, ...colours].map(nearestFinder);
  const { samples, channels } = copyRaster(picture);
  const read = colourReader(picture);
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    const colour = read(pixel);
    const nearest = (finders[owners?.[pixel] ?? 0] ?? finders[0])(colour);
    if (nearest === colour) continue;
    for (let c = 0; c < colourChannels(picture); c++) samples[pixel * channels + c] = nearest >> (8 * c);
    if (hasAlpha(picture)) samples[(pixel + 1) * channels - 1] = nearest >>> 24;
  }
  return { ...picture, samples, ...(palette && { palette }) };
}

function isIndexed({ palette }: Raster, used: number[]): boolean {
  return palette !== undefined && used.every((colour) => palette.includes(colour));
}

function areCrisp(colours: number[]): boolean {
  if (colours.length > MAX_CRISP_COLOURS) return false;
  const unpacked = colours.map(unpackColour);
  const isClose = (a: number[], b: number[]) =>
    a !== b && a.every((value, c) => Math.abs(value - b[c]) < MIN_CRISP_GAP);
  return unpacked.filter((a) => unpacked.some((b) => isClose(a, b))).length <= colours.length / 2;
}

/** Distances are between premultiplied colours, so that what is hidden under transparency does not count. */
function nearestFinder(colours: number[]): (colour: number) => number {
  const premultiplied = (colour: number) =>
    unpackColour(colour).map((value, c, [, , , alpha]) => (c < 3 ? (value * alpha) / 255 : value));
  const table = Float32Array.from(colours.flatMap(premultiplied));
  const found = new Map(colours.map((colour) => [colour, colour]));
  return (colour) => {
    let nearest = found.get(colour);
    if (nearest !== undefined) return nearest;
    const [red, green, blue, alpha] = premultiplied(colour);
    let least = Infinity;
    nearest = colour;
    for (let at = 0; at < table.length; at += 4) {
      const distance =
        (table[at] - red) ** 2 +
        (table[at + 1] - green) ** 2 +
        (table[at + 2] - blue) ** 2 +
        (table[at + 3] - alpha) ** 2;
      if (distance >= least) continue;
      least = distance;
      nearest = colours[at / 4];
    }
    if (found.size < MAX_REMEMBERED) found.set(colour, nearest);
    return nearest;
  };
}
