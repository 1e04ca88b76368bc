import type { Box, Size } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import type { Arena } from '../../../runtime/arena';
import { wasmModule } from '../../../runtime/wasm';
import type { Loops } from '../../../runtime/loops';
import { bytes } from './features.generated';
import { LANES } from './layout';

export const featureLoops =
  wasmModule<
    Loops<
      | ('shrinkRows' | 'describe' | 'halve' | 'halveMask' | 'measureSteps' | 'measureEnergy' | 'guess')
      | ('countFlaws' | 'findSpots' | 'listCovers')
    >
  >(bytes);

const STRIP_PIXELS = 2 ** 15;

/** Eight bits a sample, in an arena. */
export interface Swatch extends Size {
  channels: number;
  samples: Uint8Array;
  /** 255 where the pixel is known, and 0 where its samples must have no effect. */
  cover: Uint8Array;
}

/** A picture at one scale, or a part of it, as patches are compared. */
export interface Level extends Box {
  /** `LANES` to a pixel. Where nothing is known, they are a smooth guess. */
  pixels: Int16Array;
  /** How much of each pixel is known, from 0 to 255. */
  cover: Uint8Array;
}

/** The finest level would take three quarters of the memory, and only a part is needed: see `finestLevel`. */
export interface Pyramid {
  swatch: Swatch;
  /** From half the swatch's size down to one pixel, each half the one before, rounded up. */
  halves: Level[];
}

export function buildPyramid(arena: Arena, swatch: Swatch, checkpoint: () => void): Pyramid {
  const { halve } = featureLoops(arena.memory);
  const halves = [createLevel(arena, halfOf(swatch))];
  while (halves.at(-1)!.cover.length > 1) halves.push(createLevel(arena, halfOf(halves.at(-1)!)));

  halves.forEach((level, k) => {
    const [pixels, cover, width] = argumentsOf(level);
    if (k > 0) {
      inStrips(level, checkpoint, (from, to) => halve(...argumentsOf(halves[k - 1]), pixels, cover, from, to));
    } else {
      inStrips({ ...level, width: 4 * width }, checkpoint, (from, to) => {
        // Energy is measured over two more rows to each side.
        const [top, bottom] = [Math.max(0, from - 1), Math.min(swatch.height, 2 * to + 2)];
        const release = arena.mark();
        const box = { x: 0, y: 2 * top, width: swatch.width, height: bottom - 2 * top };
        const strip = describeBox(arena, swatch, box, checkpoint);
        halve(...argumentsOf(strip), pixels + 2 * LANES * top * width, cover + top * width, from - top, to - top);
        release();
      });
    }
    measureEnergy(arena, level, false, checkpoint);
  });
  for (let k = halves.length - 2; k >= 0; k--) guess(arena, halves[k], halves[k + 1], checkpoint);
  return { swatch, halves };
}

/** A part of the level of the swatch's own size. */
export function finestLevel(arena: Arena, { swatch, halves }: Pyramid, box: Box, checkpoint: () => void): Level {
  const level = describeBox(arena, swatch, box, checkpoint);
  guess(arena, level, halves[0], checkpoint);
  return level;
}

function createLevel(arena: Arena, box: Box): Level {
  const area = box.width * box.height;
  return { ...box, pixels: arena.take(Int16Array, LANES * area), cover: arena.take(Uint8Array, area) };
}

function describeBox(arena: Arena, swatch: Swatch, box: Box, checkpoint: () => void): Level {
  const { samples, channels } = swatch;
  const { describe } = featureLoops(arena.memory);
  const level = createLevel(arena, box);
  const [pixels, cover, width] = argumentsOf(level);
  inStrips(level, checkpoint, (from, to) => {
    const first = (box.y + from) * swatch.width + box.x;
    const window = [samples.byteOffset + first * channels, channels, swatch.cover.byteOffset + first, swatch.width];
    describe(...window, pixels + 2 * LANES * from * width, cover + from * width, width, to - from);
  });
  measureEnergy(arena, level, true, checkpoint);
  return level;
}

function measureEnergy(arena: Arena, level: Level, isFinest: boolean, checkpoint: () => void): void {
  const loops = featureLoops(arena.memory);
  const [pixels, cover, width, height] = argumentsOf(level);
  inStrips(level, checkpoint, (from, to) => {
    // Only the steps in and around the strip are kept, at the address that they would have in a whole plane.
    const [top, bottom] = [Math.max(0, from - 2), Math.min(height, to + 1)];
    const release = arena.mark();
    const steps = arena.take(Int16Array, 4 * width * (bottom - top)).byteOffset - 8 * width * top;
    loops.measureSteps(pixels, cover, width, height, steps, top, bottom);
    loops.measureEnergy(pixels, width, height, steps, Number(isFinest), from, to);
    release();
  });
}

function guess(arena: Arena, level: Level, half: Level, checkpoint: () => void): void {
  const loops = featureLoops(arena.memory);
  const [pixels, cover, width] = argumentsOf(level);
  inStrips(level, checkpoint, (from, to) =>
    loops.guess(pixels, cover, width, level.x, level.y, half.pixels.byteOffset, half.width, half.height, from, to),
  );
}

/** The first `count` levels of a mask. A pixel is 0 only if all under it are, and 255 only if nearly all are. */
export function maskPyramid(arena: Arena, mask: BytePlane, count: number): BytePlane[] {
  const planes = [mask];
  while (planes.length < count) {
    const { bytes, width, height } = planes.at(-1)!;
    const size = halfOf({ width, height });
    const half = arena.take(Uint8Array, size.width * size.height);
    featureLoops(arena.memory).halveMask(bytes.byteOffset, width, height, half.byteOffset);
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

function argumentsOf({ pixels, cover, width, height }: Level): number[] {
  return [pixels.byteOffset, cover.byteOffset, width, height];
}

function halfOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width: (width + 1) >> 1, height: (height + 1) >> 1 };
}
