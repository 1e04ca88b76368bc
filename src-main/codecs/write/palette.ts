import type { Size } from '#core/numeric/box';
import { hash } from '#core/numeric/random';
import { loadSharp } from '../sharp';
import { bytesOf } from './with-sharp';

/** GIF has 256 entries, and one is for transparency. */
const COLOURS = 255;
const SAMPLE_SIDE = 512;

/** The dither's peak-to-peak amplitude, in 8-bit steps: about the gap between neighbours in a palette. */
const DITHER_AMPLITUDE = 10;
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/**
 * Quantises stacked RGBA frames, in place, to one palette with an ordered (4x4 Bayer) dither.
 * So a pixel that does not change does not flicker, as it would with a palette for each frame or with error diffusion.
 */
export async function ditherToOnePalette(strip: Uint8Array, { width, height }: Size): Promise<void> {
  const pixels = new Uint32Array(strip.buffer);
  // GIF has one bit of alpha. From here on, 0 is transparent and all else is opaque.
  for (let i = 0; i < pixels.length; i++) pixels[i] = strip[4 * i + 3] < 128 ? 0 : pixels[i] | 0xff000000;
  if (coloursIn(pixels).length <= COLOURS) return;
  const palette = await choosePalette(pixels);
  // The palette's colour for each cell of a 64x64x64 grid, found when first needed.
  const nearest = new Uint32Array(64 ** 3);
  for (let i = 0; i < pixels.length; i++) {
    if (pixels[i] === 0) continue;
    const [x, y] = [i % width, Math.floor(i / width) % height];
    const dither = ((BAYER[4 * (y % 4) + (x % 4)] - 7.5) / 16) * DITHER_AMPLITUDE + 0.5;
    let cell = 0;
    for (let c = 2; c >= 0; c--) cell = (cell << 6) | (Math.min(255, Math.max(0, strip[4 * i + c] + dither)) >> 2);
    pixels[i] = nearest[cell] ||= nearestTo(cell, palette);
  }
}

/** The visible colours. It stops counting when they are too many. */
function coloursIn(pixels: Uint32Array, limit = COLOURS): number[] {
  const colours = new Set<number>();
  for (let i = 0; i < pixels.length && colours.size <= limit; i++) if (pixels[i] !== 0) colours.add(pixels[i]);
  return [...colours];
}

/** Has sharp's GIF encoder quantise a random sample of the pixels, and reads back the colours that it chose. */
async function choosePalette(pixels: Uint32Array): Promise<number[]> {
  const sample = new Uint32Array(SAMPLE_SIDE ** 2).map((_, i) => pixels[hash(0, i) % pixels.length] | 0xff000000);
  const raw = { width: SAMPLE_SIDE, height: SAMPLE_SIDE, channels: 4 } as const;
  const sharp = loadSharp();
  const reduced = await bytesOf(sharp(new Uint8Array(sample.buffer), { raw }).gif({ dither: 0 }));
  const colours = await bytesOf(sharp(reduced).ensureAlpha().raw());
  return coloursIn(new Uint32Array(colours.buffer), COLOURS - 1);
}

/** The palette's colour that is nearest to the centre of a cell, which packs 6 bits each of R (lowest), G and B. */
function nearestTo(cell: number, palette: number[]): number {
  let best = 0;
  let bestDistance = Infinity;
  for (const colour of palette) {
    let distance = 0;
    for (let c = 0; c < 3; c++) distance += (((colour >> (8 * c)) & 255) - 4 * ((cell >> (6 * c)) & 63) - 1.5) ** 2;
    if (distance < bestDistance) {
      best = colour;
      bestDistance = distance;
    }
  }
  return best;
}
