import type { Size } from '../image/box';
import type { Plane } from '../image/plane';
import { wasmModule, type Arena } from '../work/arena';
import type { Loops } from '../work/loops';
import bytes from './features.generated';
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

/** A picture at one scale, as patches are compared. */
export interface Level extends Size {
  /** `LANES` to a pixel. Where nothing is known, they are a smooth guess. */
  pixels: Int16Array;
  /** How much of each pixel is known, from 0 to 255. */
  cover: Uint8Array;
}

/** Levels from the swatch's size down to one pixel, each half the one before, rounded up. */
export function buildPyramid(arena: Arena, swatch: Swatch, checkpoint: () => void): Level[] {
  const loops = featureLoops(arena.memory);
  const { samples, channels, cover } = swatch;
  const levels: Level[] = [{ ...sizeOf(swatch), cover, pixels: arena.take(Int16Array, LANES * cover.length) }];
  while (levels.at(-1)!.cover.length > 1) {
    const { width, height } = halfOf(levels.at(-1)!);
    const pixels = arena.take(Int16Array, LANES * width * height);
    levels.push({ width, height, pixels, cover: arena.take(Uint8Array, width * height) });
  }

  levels.forEach((level, depth) => {
    const [pixels, cover, width, height] = argumentsOf(level);
    inStrips(level, checkpoint, (from, to) => {
      const first = from * width;
      if (depth > 0) loops.halve(...argumentsOf(levels[depth - 1]), pixels, cover, from, to);
      else
        loops.describe(
          samples.byteOffset + first * channels,
          channels,
          cover + first,
          pixels + 16 * first,
          (to - from) * width,
        );
    });
    inStrips(level, checkpoint, (from, to) => {
      // Only the steps in and around the strip are kept, at the address that they would have in a whole plane.
      const [top, bottom] = [Math.max(0, from - 2), Math.min(height, to + 1)];
      const release = arena.mark();
      const steps = arena.take(Int16Array, 4 * width * (bottom - top)).byteOffset - 8 * width * top;
      loops.measureSteps(pixels, cover, width, height, steps, top, bottom);
      loops.measureEnergy(pixels, width, height, steps, Number(depth === 0), from, to);
      release();
    });
  });

  for (let depth = levels.length - 2; depth >= 0; depth--) {
    const half = levels[depth + 1].pixels.byteOffset;
    inStrips(levels[depth], checkpoint, (from, to) => loops.guess(...argumentsOf(levels[depth]), half, from, to));
  }
  return levels;
}

/** The first `count` levels of a mask. A pixel is 0 only if all under it are, and 255 only if nearly all are. */
export function maskPyramid(arena: Arena, mask: Plane, count: number): Plane[] {
  const planes = [mask];
  while (planes.length < count) {
    const { bytes, width, height } = planes.at(-1)!;
    const size = halfOf({ width, height });
    const half = arena.take(Uint8Array, size.width * size.height);
    featureLoops(arena.memory).halveMask(bytes.byteOffset, width, height, half.byteOffset);
    planes.push({ ...size, bytes: half });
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

function sizeOf({ width, height }: Size): Size {
  return { width, height };
}

function halfOf({ width, height }: Size): Size {
  return { width: (width + 1) >> 1, height: (height + 1) >> 1 };
}
