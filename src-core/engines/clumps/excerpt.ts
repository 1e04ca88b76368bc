import { sameSize, widen, wholeOf, type Box, type Size } from '../../numeric/box';
import { tileSize } from '../../image/tiles';
import type { Field } from './borders';
import type { Finish } from './finish';
import type { Stack } from './stack';
import { sampleOf, type Contest } from './thresholds';

/** A part of a picture, where one pixel stands for 2^level by 2^level. */
export interface Cut {
  box: Box;
  level: number;
}

/** As much of a stack as a screen shows, but for the layers' colours. */
export interface Excerpt {
  field: Field;
  finish: Finish;
  /** Stands for the whole picture in finding the thresholds, unless `field` is all of it. */
  sample?: Contest;
  /** Of the whole picture. */
  area: number;
  paintedCounts: number[];
}

/** So many pixels are drawn within a frame or two. They are taken even where fewer would do for the screen. */
const QUICK_PIXELS = 1.3 * 2 ** 20;
/** With more than this in all layers and maps, sharpness gives way to speed and memory. */
const MOST_PIXELS = 2 ** 24;
/** Room for the shadows of borders that are just out of sight, in pixels of the cut. */
const MARGIN = 32;
const SAMPLE_SIZE = 2 ** 18;
/** In pixels of a reduced picture. */
const SMALLEST_CELL = 1.5;

/** What to draw of a stack, so that `seen` looks as the finished picture will. `rasters` counts its layers' maps. */
export function cutFor(picture: Size, seen: Cut, rasters: number): Cut {
  const pixels = ({ width, height }: Size, level: number) => (width * height) / 4 ** level;
  for (let level = 0; level <= seen.level; level++) {
    if (pixels(picture, level) <= QUICK_PIXELS) return { box: wholeOf(picture), level };
  }
  let { level } = seen;
  while (pixels(seen.box, level) * Math.max(4, rasters) > MOST_PIXELS) level++;
  const [step, wider] = [2 ** level, widen(seen.box, MARGIN << level, picture)];
  const [x, y] = [wider.x - (wider.x % step), wider.y - (wider.y % step)];
  return { box: { x, y, width: wider.x + wider.width - x, height: wider.y + wider.height - y }, level };
}

export function excerptOf(stack: Stack, cut: Cut): Excerpt {
  const { box, level } = cut;
  const { width, height, priorities, painted, paintedCounts } = stack;
  const take = <Values extends Int16Array | Uint8Array>(all: Values) => takeMiddles(all, width, cut);
  const wrap = { x: stack.wrap.x && box.width === width, y: stack.wrap.y && box.height === height };
  const field = { ...tileSize(box, level), wrap, priorities: priorities.map(take), painted: painted && take(painted) };
  const { shadows, ...widths } = level === 0 ? stack.finish : reduced(stack.finish, 2 ** level);
  const reliefs = shadows.reliefs.map((relief) => ({ ...relief, levels: take(relief.levels) }));
  const area = width * height;
  const sample = sameSize(field, stack) ? undefined : sampleOf(stack, Math.min(SAMPLE_SIZE, area));
  return { field, finish: { ...widths, shadows: { ...shadows, reliefs } }, sample, area, paintedCounts };
}

/** Reducing a picture softens its borders by a pixel, and keeps the light that its shadows take. */
function reduced({ softness, bevel, shadows }: Finish, factor: number): Finish {
  const cell = Math.max(SMALLEST_CELL, shadows.cell / factor);
  return {
    softness: Math.max(1, softness / factor),
    bevel: bevel / factor,
    shadows: { ...shadows, cell, strength: (shadows.strength * shadows.cell) / factor / cell },
  };
}

/** For each pixel of the cut, the value in the middle of those that it stands for. */
function takeMiddles<Values extends Int16Array | Uint8Array>(all: Values, width: number, { box, level }: Cut): Values {
  const size = tileSize(box, level);
  const taken = (
    all instanceof Int16Array ? new Int16Array(size.width * size.height) : new Uint8Array(size.width * size.height)
  ) as Values;
  const middle = (1 << level) >> 1;
  for (let y = 0, to = 0; y < size.height; y++) {
    const row = (box.y + Math.min(box.height - 1, (y << level) + middle)) * width + box.x;
    for (let x = 0; x < size.width; x++) taken[to++] = all[row + Math.min(box.width - 1, (x << level) + middle)];
  }
  return taken;
}
