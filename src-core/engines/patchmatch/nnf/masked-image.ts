import { intersect, wholeOf, type Box } from '../../../numeric/box';
import { MARKED, type Mask } from '../../../image/mask';
import type { BytePlane } from '../../../numeric/byte-plane';
import { colourChannels, whiteOf, type Raster } from '../../../image/raster';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import bindFeatures from './features.generated';
import type { MaskedImage8 } from './pyramid';

/** Part of a picture, which may pass its edges, seen at 1 / `reduction` of its size. Its sides are multiples of that. */
export interface View extends Box {
  reduction: number;
}

/** 255 where all of the view's pixel is inside the picture, marked in `only` if given, and in none of `except`. */
export function readMask(
  arena: Arena,
  picture: Raster,
  view: View,
  only: Mask | undefined,
  except: (Mask | undefined)[],
): BytePlane {
  const { reduction } = view;
  const [width, height] = [view.width / reduction, view.height / reduction];
  const bytes = arena.zeros(Uint8Array, width * height);
  const inside = intersect(view, wholeOf(picture));
  if (!inside) return { width, height, bytes };
  const [left, top] = [inside.x - view.x, inside.y - view.y].map((edge) => Math.ceil(edge / reduction));
  const right = Math.floor((inside.x + inside.width - view.x) / reduction);
  const bottom = Math.floor((inside.y + inside.height - view.y) / reduction);
  for (let y = top; y < bottom; y++) bytes.fill(255, y * width + left, y * width + right);

  const clear = ({ samples }: Mask, unwanted: number) => {
    for (let y = top * reduction; y < bottom * reduction; y++) {
      const start = (view.y + y) * picture.width + view.x;
      const row = samples.subarray(start + left * reduction, start + right * reduction);
      const to = Math.floor(y / reduction) * width + left;
      eachRun(row, unwanted, (from, end) =>
        bytes.fill(0, to + Math.floor(from / reduction), to + Math.ceil(end / reduction)),
      );
    }
  };
  if (only) clear(only, 0);
  for (const mask of except) if (mask) clear(mask, MARKED);
  return { width, height, bytes };
}

/** Visits each run of `value` in a row of a mask. Native searches are quick even in a process that has just begun. */
export function eachRun(row: Uint8Array, value: number, visit: (from: number, end: number) => void): void {
  for (let from = row.indexOf(value); from >= 0;) {
    const end = row.indexOf(MARKED - value, from);
    visit(from, end < 0 ? row.length : end);
    from = end < 0 ? -1 : row.indexOf(value, end);
  }
}

/** Turns a colour sample into 0 to 255. */
export type Tone = (sample: number) => number;

/**
 * Stretches the known colours of 16-bit and float pictures over eight bits, as a height map may use a sliver of its
 * range. In floats, what is far brighter than most of the view is compressed, alike at every exposure. Pictures that
 * are matched with each other need the same tone.
 */
export function toneOf(parts: { picture: Raster; view: View; known: BytePlane }[]): Tone | undefined {
  if (parts.every(({ picture }) => picture.depth === 8)) return undefined;
  const values: number[] = [];
  for (const { picture, view, known } of parts) {
    const stride = 1 + 2 * Math.floor(known.bytes.length / 2 ** 15);
    for (let i = 0; i < known.bytes.length; i += stride) {
      if (!known.bytes[i]) continue;
      const x = view.x + (i % known.width) * view.reduction;
      const y = view.y + Math.floor(i / known.width) * view.reduction;
      for (let c = 0; c < colourChannels(picture); c++) {
        const value = picture.samples[(y * picture.width + x) * picture.channels + c];
        if (Number.isFinite(value)) values.push(value);
      }
    }
  }
  const sorted = Float32Array.from(values).sort();
  const lowest = sorted[0];
  const knee =
    parts[0].picture.depth === 32 ? 2 * (sorted[Math.floor(0.9 * sorted.length)] - lowest) || Infinity : Infinity;
  const compress = (sample: number) =>
    sample - lowest > knee ? knee * (1 + Math.log((sample - lowest) / knee) / 8) : sample - lowest;
  const highest = compress(sorted.at(-1)!);
  const scale = highest > 0 ? 255 / highest : 0;
  return (sample) => compress(sample) * scale;
}

/** The view's pixels in eight bits. Only those marked in `known`, which lie inside the picture, mean anything. */
export function readImage8(
  arena: Arena,
  picture: Raster,
  view: View,
  known: BytePlane,
  tone: Tone | undefined,
  checkpoint: () => void,
): MaskedImage8 {
  const { width, height, bytes: coverage } = known;
  const { channels, samples: from } = picture;
  const { reduction } = view;
  const samples = arena.take(Uint8Array, width * height * channels);
  const clamped = new Uint8ClampedArray(samples.buffer, samples.byteOffset, samples.length);
  const colours = colourChannels(picture);
  const toByte = 255 / whiteOf(picture);
  const release = arena.mark();
  const rows = arena.take(Uint8Array, reduction > 1 && !tone ? reduction * reduction * width * channels : 0);
  for (let y = 0; y < height; y++) {
    if (y % 16 === 0) checkpoint();
    const row = coverage.subarray(y * width, (y + 1) * width);
    const [left, right] = [row.indexOf(255), row.lastIndexOf(255) + 1];
    if (left < 0) continue;
    const start = ((view.y + y * reduction) * picture.width + view.x) * channels;
    if (reduction === 1 && !tone) {
      samples.set(from.subarray(start + left * channels, start + right * channels), (y * width + left) * channels);
      continue;
    }
    if (!tone) {
      const length = (right - left) * reduction * channels;
      for (let k = 0, at = start + left * reduction * channels; k < reduction; k++, at += picture.width * channels) {
        rows.set(from.subarray(at, at + length), k * length);
      }
      const means = addressOf(samples, (y * width + left) * channels);
      bindFeatures(arena.memory).boxReduceRows(addressOf(rows), channels, reduction, right - left, means);
      continue;
    }
    for (let x = left; x < right; x++) {
      for (let c = 0; c < channels; c++) {
        const mean = blockMean(picture, start + x * reduction * channels + c, reduction);
        clamped[(y * width + x) * channels + c] = c < colours ? tone(mean) : mean * toByte;
      }
    }
  }
  release();
  return { width, height, channels, samples, coverage };
}

function blockMean({ samples, width, channels }: Raster, first: number, side: number): number {
  let sum = 0;
  for (let y = 0; y < side; y++) for (let x = 0; x < side; x++) sum += samples[first + (y * width + x) * channels];
  return sum / (side * side);
}
