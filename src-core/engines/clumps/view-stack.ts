import { sameSize, widen, wholeOf, type Box, type Size } from '../../numeric/box';
import { tileSize } from '../../image/tiles';
import type { EdgeEffects } from './edge-effects';
import type { LabelPlane } from '../relief';
import type { Infill } from './gaps';
import { subsample } from './offsets';
import type { PriorityField, PriorityImage } from './priority-field';
import type { Stack } from './stack';

/** A rectangle of a picture, in full-size pixels, and the mip level at which to take it: each level halves the size. */
export interface MipRect {
  box: Box;
  level: number;
}

/** A stack cropped and reduced to what the viewport shows, without the layers' colours. */
export interface ViewStack {
  field: PriorityImage;
  effects: EdgeEffects;
  infills: Infill[];
  /** Stands for the whole picture in solving for the offsets, unless `field` is all of it. */
  sample?: PriorityField;
  /** Of the whole picture. */
  area: number;
  paintedCounts: number[];
  paintAdds: boolean;
}

/** This many pixels are drawn within a frame or two, so they are taken even where the screen needs fewer. */
const QUICK_PIXELS = 1.3 * 2 ** 20;
/** The budget for all layers and maps together. Beyond it, a coarser level is taken. */
const MAX_PIXELS = 2 ** 24;
/** Room for the shadows of borders that are just out of sight, in pixels of the mip level. */
const MARGIN = 32;
const SAMPLE_SIZE = 2 ** 18;
/** In pixels of a reduced picture. */
const MIN_SHADOW_CELL = 1.5;

/** What to draw of a stack, so that `visible` looks as the finished picture will. `rasters` counts its layers' maps. */
export function mipRectFor(picture: Size, visible: MipRect, rasters: number): MipRect {
  const pixels = ({ width, height }: Size, level: number) => (width * height) / 4 ** level;
  for (let level = 0; level <= visible.level; level++) {
    if (pixels(picture, level) <= QUICK_PIXELS) return { box: wholeOf(picture), level };
  }
  let { level } = visible;
  while (pixels(visible.box, level) * Math.max(4, rasters) > MAX_PIXELS) level++;
  const step = 2 ** level;
  const wider = widen(visible.box, MARGIN << level, picture);
  const [x, y] = [wider.x - (wider.x % step), wider.y - (wider.y % step)];
  return { box: { x, y, width: wider.x + wider.width - x, height: wider.y + wider.height - y }, level };
}

export function viewStackOf(stack: Stack, rect: MipRect): ViewStack {
  const { box, level } = rect;
  const { width, height, priorities, painted, paintedCounts, paintAdds } = stack;
  const take = <Values extends Int16Array | Uint8Array>(all: Values) => pointSample(all, width, rect);
  const wrap = { x: stack.wrap.x && box.width === width, y: stack.wrap.y && box.height === height };
  const field = { ...tileSize(box, level), wrap, priorities: priorities.map(take), painted: painted && take(painted) };
  const { shadows, ...widths } = level === 0 ? stack.effects : scaledDown(stack.effects, 2 ** level);
  const reliefs = shadows.reliefs.map((relief) => ({ ...relief, heights: take(relief.heights) }));
  const area = width * height;
  const sample = sameSize(field, stack) ? undefined : subsample(stack, Math.min(SAMPLE_SIZE, area));
  const infills = stack.infills.map(({ texture, stones }) => ({ texture, stones: stonesInView(stones, stack, rect) }));
  return {
    field,
    infills,
    effects: { ...widths, shadows: { ...shadows, reliefs } },
    sample,
    area,
    paintedCounts,
    paintAdds,
  };
}

/** The stone at each pixel of the rectangle. */
function stonesInView(
  { width, height, labels, count }: LabelPlane,
  picture: Size,
  { box, level }: MipRect,
): LabelPlane {
  const size = tileSize(box, level);
  const cellsAlong = (start: number, length: number, pixels: number, cells: number, side: number) =>
    new Int32Array(pixels).map(
      (_, i) => ((start + Math.min(length - 1, (i << level) + ((1 << level) >> 1)) + 0.5) * cells) / side,
    );
  const columns = cellsAlong(box.x, box.width, size.width, width, picture.width);
  const taken = new Int32Array(size.width * size.height);
  cellsAlong(box.y, box.height, size.height, height, picture.height).forEach((row, y) =>
    taken.set(
      columns.map((column) => labels[row * width + column]),
      y * size.width,
    ),
  );
  return { ...size, labels: taken, count };
}

/** Effects that look like the full-size ones after reduction: borders a pixel soft, and the same mean darkness. */
function scaledDown({ softness, bevel, shadows, strata, veil }: EdgeEffects, factor: number): EdgeEffects {
  const cell = Math.max(MIN_SHADOW_CELL, shadows.cell / factor);
  return {
    softness: Math.max(1, softness / factor),
    bevel: bevel / factor,
    veil,
    strata: strata && { ...strata, rim: strata.rim / factor },
    shadows: { ...shadows, cell, strength: (shadows.strength * shadows.cell) / factor / cell },
  };
}

/** Nearest-neighbour reduction: each pixel of the rectangle takes the value at the centre of its footprint. */
export function pointSample<Values extends Int16Array | Uint8Array>(
  all: Values,
  width: number,
  { box, level }: MipRect,
): Values {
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
