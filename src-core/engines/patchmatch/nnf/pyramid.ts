import { wholeOf, widen, type Box, type Size } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import bindFeatures from './features.generated';
import { GRADIENT_WORDS, LANES } from './layout';

const STRIP_PIXELS = 2 ** 15;

/** A window of a picture at eight bits a sample, with a validity mask, in an arena. */
export interface MaskedImage8 extends Size {
  channels: number;
  samples: Uint8Array;
  /** 255 where the pixel is known, and 0 where its samples must have no effect. */
  coverage: Uint8Array;
}

/** The features that patches are compared by, for one level of a pyramid or a part of it. */
export interface Level extends Box {
  /** `LANES` to a pixel. Where nothing is known, they are interpolated from the coarser levels. */
  pixels: Int16Array;
  /** How much of each pixel is known, from 0 to 255. */
  coverage: Uint8Array;
}

/** The finest level would take three quarters of the memory, and only a part is needed: see `finestLevel`. */
export interface Pyramid {
  image: MaskedImage8;
  /** From half the image's size down to one pixel, each half the one before, rounded up. */
  halves: Level[];
}

export function buildPyramid(arena: Arena, image: MaskedImage8, checkpoint: () => void): Pyramid {
  const halves = [createLevel(arena, halfOf(image))];
  while (halves.at(-1)!.coverage.length > 1) halves.push(createLevel(arena, halfOf(halves.at(-1)!)));
  updatePyramid(arena, { image, halves }, wholeOf(image), checkpoint);
  return { image, halves };
}

/** Computes all that depends on a box of the image. */
export function updatePyramid(arena: Arena, { image, halves }: Pyramid, changed: Box, checkpoint: () => void): void {
  // Gradient energy reaches two rows further at each level.
  const rows = halves.map((level, k) => ({
    width: level.width,
    y: Math.max(0, (changed.y >> (k + 1)) - 3),
    end: Math.min(level.height, ((changed.y + changed.height) >> (k + 1)) + 4),
  }));
  const left = Math.max(0, (changed.x >> 1) - 3);
  const right = Math.min(halves[0].width, ((changed.x + changed.width) >> 1) + 4);
  halves.forEach((level, k) => {
    if (k > 0) inRows(rows[k], checkpoint, (from, to) => reduce(arena, halves[k - 1], level, from, to));
    else {
      inRows({ ...rows[k], width: 4 * (right - left) }, checkpoint, (from, to) =>
        reduceImage(arena, image, level, { x: left, y: from, width: right - left, height: to - from }, checkpoint),
      );
    }
    measureEnergy(arena, level, rows[k], false, checkpoint);
  });
  for (let k = halves.length - 2; k >= 0; k--) fillFromCoarser(arena, halves[k], halves[k + 1], checkpoint);
}

/** Writes rows `from` to `to` of `half`. */
function reduce(arena: Arena, finer: Level, half: Level, from: number, to: number): void {
  const { pixels, coverage, width, height } = finer;
  const { downsample } = bindFeatures(arena.memory);
  downsample(
    addressOf(pixels),
    addressOf(coverage),
    width,
    height,
    addressOf(half.pixels),
    addressOf(half.coverage),
    from,
    to,
  );
}

/** Writes a box of the level of half the image's size. */
function reduceImage(arena: Arena, image: MaskedImage8, half: Level, box: Box, checkpoint: () => void): void {
  const release = arena.mark();
  // Energy is measured over two more pixels of the image to each side.
  const wider = widen(box, 1, half);
  const [x, y] = [2 * wider.x, 2 * wider.y];
  const fine = {
    x,
    y,
    width: Math.min(2 * wider.width, image.width - x),
    height: Math.min(2 * wider.height, image.height - y),
  };
  const part = createLevel(arena, wider);
  reduce(arena, featuresOf(arena, image, fine, checkpoint), part, box.y - wider.y, box.y - wider.y + box.height);
  for (let row = box.y; row < box.y + box.height; row++) {
    const from = (row - wider.y) * wider.width + box.x - wider.x;
    const to = row * half.width + box.x;
    half.pixels.set(part.pixels.subarray(LANES * from, LANES * (from + box.width)), LANES * to);
    half.coverage.set(part.coverage.subarray(from, from + box.width), to);
  }
  release();
}

/** A part of the level of the image's own size. */
export function finestLevel(arena: Arena, { image, halves }: Pyramid, box: Box, checkpoint: () => void): Level {
  const level = featuresOf(arena, image, box, checkpoint);
  fillFromCoarser(arena, level, halves[0], checkpoint);
  return level;
}

function createLevel(arena: Arena, box: Box): Level {
  const area = box.width * box.height;
  return { ...box, pixels: arena.take(Int16Array, LANES * area), coverage: arena.take(Uint8Array, area) };
}

/** The same with no gradient energy, which takes most of the time. */
export function finestColours(arena: Arena, { image, halves }: Pyramid, box: Box, checkpoint: () => void): Level {
  const level = coloursOf(arena, image, box, checkpoint);
  fillFromCoarser(arena, level, halves[0], checkpoint);
  return level;
}

function featuresOf(arena: Arena, image: MaskedImage8, box: Box, checkpoint: () => void): Level {
  const level = coloursOf(arena, image, box, checkpoint);
  measureEnergy(arena, level, { width: level.width, y: 0, end: level.height }, true, checkpoint);
  return level;
}

function coloursOf(arena: Arena, image: MaskedImage8, box: Box, checkpoint: () => void): Level {
  const { samples, channels } = image;
  const { computeFeatures } = bindFeatures(arena.memory);
  const level = createLevel(arena, box);
  const { pixels, coverage, width } = level;
  inStrips(level, checkpoint, (from, to) => {
    const first = (box.y + from) * image.width + box.x;
    computeFeatures(
      addressOf(samples, first * channels),
      channels,
      addressOf(image.coverage, first),
      image.width,
      addressOf(pixels, LANES * from * width),
      addressOf(coverage, from * width),
      width,
      to - from,
    );
  });
  return level;
}

function measureEnergy(arena: Arena, level: Level, rows: Rows, isFinest: boolean, checkpoint: () => void): void {
  const wasm = bindFeatures(arena.memory);
  const { width, height } = level;
  const pixels = addressOf(level.pixels);
  inRows(rows, checkpoint, (from, to) => {
    // Only the gradients in and around the strip are kept, at the address that they would have in a whole plane.
    const top = Math.max(0, from - 2);
    const bottom = Math.min(height, to + 1);
    const release = arena.mark();
    const rowWords = GRADIENT_WORDS * width;
    const gradients = addressOf(arena.take(Int16Array, rowWords * (bottom - top)), -rowWords * top);
    wasm.measureGradients(pixels, addressOf(level.coverage), width, height, gradients, top, bottom);
    wasm.measureEnergy(pixels, width, height, gradients, isFinest, from, to);
    release();
  });
}

/** The push step of push-pull interpolation: unknown pixels take their values from the coarser level. */
function fillFromCoarser(arena: Arena, level: Level, half: Level, checkpoint: () => void): void {
  const wasm = bindFeatures(arena.memory);
  const { pixels, coverage, width, x, y } = level;
  inStrips(level, checkpoint, (from, to) =>
    wasm.fillFromCoarser(
      addressOf(pixels),
      addressOf(coverage),
      width,
      x,
      y,
      addressOf(half.pixels),
      half.width,
      half.height,
      from,
      to,
    ),
  );
}

/** The first `count` levels of a mask. A pixel is 0 only if all under it are, and 255 only if nearly all are. */
export function maskPyramid(arena: Arena, mask: BytePlane, count: number): BytePlane[] {
  const planes = [mask];
  while (planes.length < count) {
    const { bytes, width, height } = planes.at(-1)!;
    const size = halfOf({ width, height });
    const half = arena.take(Uint8Array, size.width * size.height);
    bindFeatures(arena.memory).downsampleMask(addressOf(bytes), width, height, addressOf(half));
    planes.push({ width: size.width, height: size.height, bytes: half });
  }
  return planes;
}

/** Short calls can be cancelled between, and let the optimised code take over from the first quick compilation. */
export function inStrips(
  { width, height }: Size,
  checkpoint: () => void,
  run: (from: number, to: number) => void,
): void {
  const rows = Math.max(8, Math.ceil(STRIP_PIXELS / width));
  for (let from = 0; from < height; from += rows) {
    checkpoint();
    run(from, Math.min(height, from + rows));
  }
}

interface Rows {
  width: number;
  y: number;
  end: number;
}

function inRows({ width, y, end }: Rows, checkpoint: () => void, run: (from: number, to: number) => void): void {
  inStrips({ width, height: end - y }, checkpoint, (from, to) => run(y + from, y + to));
}

function halfOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width: (width + 1) >> 1, height: (height + 1) >> 1 };
}
