import type { Size } from '../../image/box';
import { colourChannels, hasAlpha, type Raster } from '../../image/raster';
import type { SeamCorrection } from '../../image/source-map';
import type { Wrap } from './planes';
import type { Contest, Division } from './thresholds';

/** The pixels along the borders. Each entry of `blends` is 16 * weight + the texture beyond the border, from 1. */
interface Rim {
  pixels: number[];
  blends: Uint16Array;
}

/** The weight of the texture beyond, for a pixel whose centre lies on the border. It stands for one half. */
const ON_BORDER = 2047;

/**
 * Smooths the borders over `softness` pixels, alike in every map. A border lies where the two bids cross between
 * neighbouring pixels, so it is placed to a fraction of a pixel and glides as the shares change.
 */
export function softEdges(size: Size, wrap: Wrap, contest: Contest, division: Division, softness: number) {
  let rim: Rim | undefined;
  const soften: SeamCorrection = (gathered, sources, _map, { checkpoint }) => {
    rim ??= traceRim(size, wrap, contest, division, softness / 2, checkpoint);
    blend(gathered, sources, rim, checkpoint);
  };
  return soften;
}

function traceRim(
  { width, height }: Size,
  wrap: Wrap,
  { priorities, painted }: Contest,
  { owners, offsets }: Division,
  reach: number,
  checkpoint: () => void,
): Rim {
  const pixels: number[] = [];
  const blends = new Uint16Array(owners.length);

  /** `p` at (x, y) and `q`, one step of (dx, dy) further, have different owners. */
  function cross(p: number, q: number, x: number, y: number, dx: number, dy: number): void {
    const a = owners[p];
    const b = owners[q];
    const offset = offsets[a - 1] - offsets[b - 1];
    const before = priorities[a - 1][p] - priorities[b - 1][p] + offset + 0.5;
    const after = priorities[b - 1][q] - priorities[a - 1][q] - offset + 0.5;
    const isPainted = painted !== undefined && (painted[p] !== 0 || painted[q] !== 0);
    const along = isPainted ? 0.5 : before / (before + after);
    const atX = x + along * dx;
    const atY = y + along * dy;
    for (let v = Math.ceil(atY - reach); v < atY + reach; v++) {
      if (!wrap.y && (v < 0 || v >= height)) continue;
      const row = (v >= 0 && v < height ? v : (v + 8 * height) % height) * width;
      for (let u = Math.ceil(atX - reach); u < atX + reach; u++) {
        if (!wrap.x && (u < 0 || u >= width)) continue;
        const pixel = row + (u >= 0 && u < width ? u : (u + 8 * width) % width);
        const owner = owners[pixel];
        const weight = (ON_BORDER * (1 - Math.sqrt((u - atX) * (u - atX) + (v - atY) * (v - atY)) / reach)) | 0;
        if (weight <= blends[pixel] >> 4 || (owner !== a && owner !== b)) continue;
        if (blends[pixel] === 0) pixels.push(pixel);
        blends[pixel] = 16 * weight + a + b - owner;
      }
    }
  }

  const words = new DataView(owners.buffer);
  for (let y = 0; y < height; y++) {
    checkpoint();
    const row = y * width;
    const below = y + 1 < height ? row + width : wrap.y ? 0 : row;
    for (let x = 0; x < width; x++) {
      // Most of a row is far from any border, and is passed four pixels at a time.
      for (; x + 4 < width; x += 4) {
        const four = words.getInt32(row + x, true);
        if (four !== words.getInt32(row + x + 1, true) || four !== words.getInt32(below + x, true)) break;
      }
      const right = x + 1 < width ? row + x + 1 : wrap.x ? row : row + x;
      if (owners[row + x] !== owners[right]) cross(row + x, right, x, y, 1, 0);
      if (owners[row + x] !== owners[below + x]) cross(row + x, below + x, x, y, 0, 1);
    }
  }
  return { pixels, blends };
}

/** Colours are weighted by their opacity, so that a hidden one stays hidden. */
function blend(gathered: Raster, sources: Raster[], { pixels, blends }: Rim, checkpoint: () => void): void {
  const { samples, channels } = gathered;
  const [colours, withAlpha] = [colourChannels(gathered), hasAlpha(gathered)];
  const rounding = gathered.depth === 32 ? 0 : 0.5;
  for (let i = 0; i < pixels.length; i++) {
    if (i % 65_536 === 0) checkpoint();
    const at = pixels[i] * channels;
    const beyond = sources[(blends[pixels[i]] & 15) - 1].samples;
    let weight = (blends[pixels[i]] >> 4) / (2 * ON_BORDER + 2);
    if (withAlpha) {
      const alpha = samples[at + colours] + weight * (beyond[at + colours] - samples[at + colours]);
      samples[at + colours] = alpha + rounding;
      if (alpha > 0) weight *= beyond[at + colours] / alpha;
    }
    for (let c = at; c < at + colours; c++) samples[c] += weight * (beyond[c] - samples[c]) + rounding;
  }
}
