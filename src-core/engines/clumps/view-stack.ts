import { tileSize, type MipRect } from '../../image/tiles';
import { sameSize, widen, wholeOf, type Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import { hash } from '../../numeric/random';
import type { Layer } from './layers';
import type { StoneRuns } from './stone-runs';
import type { Bond } from './whole-stones';

/** The settings of Whole stones that may keep some. */
export type KeepWhole = 'auto' | 'on';

/** A stack cropped and reduced to a rectangle, without the layers' colours. */
export interface ViewStack {
  rect: MipRect;
  layers: Omit<Layer, 'picture'>[];
  /** By texture, of those that are pavings. */
  stones: Record<number, StoneRuns>;
}

/** What the window draws a mix from. */
export interface DisplayStack extends Size {
  wrap: Wrap;
  guide: Plane[];
  /** Null where a setting keeps no stones, and absent where they were not searched for. */
  bonds: { [Setting in KeepWhole]?: Bond | null };
  /** The part in view at each of `proxyRects`, with the maps that are on the screen as 8-bit RGBA. */
  views: (ViewStack & { maps: { role?: string; layers: Uint8Array[]; beds: Record<number, Uint8Array> }[] })[];
  /** Where that is not the whole picture, these stand for it in solving for the offsets: see `overviewRects`. */
  overviews: ViewStack[];
}

/** This many pixels are drawn within a frame or two, so they are taken even where the screen needs fewer. */
const QUICK_PIXELS = 1.3 * 2 ** 20;
/** The budget for all layers and maps together. Beyond it, a coarser level is taken. */
const MAX_PIXELS = 2 ** 24;
/** Room for the shadows of borders that are just out of sight, in pixels of the mip level. */
const MARGIN = 32;
/** The most pixels of the coarsest proxy, and of an overview. */
const PROXY_PIXELS = 2 ** 17;
const OVERVIEW_PIXELS = 2 ** 18;

const pixels = ({ width, height }: Size, level: number) => (width * height) / 4 ** level;

/** What to draw of a stack, so that `visible` looks as the finished picture will. `rasters` counts its layers' maps. */
export function mipRectFor(picture: Size, visible: MipRect, rasters: number): MipRect {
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

/** The rectangle, and then its proxies: the same at ever coarser levels, for changes that are too slow to draw in full. */
export function proxyRects({ box, level }: MipRect): MipRect[] {
  const rects = [{ box, level }];
  do rects.push({ box, level: ++level });
  while (pixels(box, level) > PROXY_PIXELS);
  return rects;
}

/** The whole picture for a rectangle that is only a part of it, and again for its proxies. */
export function overviewRects(picture: Size, { box }: MipRect): MipRect[] {
  if (sameSize(picture, box)) return [];
  let level = 0;
  while (pixels(picture, level) > OVERVIEW_PIXELS) level++;
  return [level, level + 1].map((level) => ({ box: wholeOf(picture), level }));
}

/** A part of a picture wraps only along a side that it spans. */
export function wrapWithin(picture: Size & { wrap: Wrap }, { box }: MipRect): Wrap {
  return { x: picture.wrap.x && box.width === picture.width, y: picture.wrap.y && box.height === picture.height };
}

/** An overview is `jittered`, as a regular grid of pixels could keep missing the joints of a wall. */
export function layerWithin({ picture, ...layer }: Layer, rect: MipRect, jittered: boolean): Omit<Layer, 'picture'> {
  const [heights, grain] = [layer.relief.heights, layer.grain].map((all) =>
    pointSample(all, picture.width, rect, jittered),
  );
  return { ...layer, relief: { ...layer.relief, heights }, grain };
}

/** Nearest-neighbour reduction: each pixel takes the value at the centre of its footprint, or anywhere in it. */
function pointSample(all: Uint8Array, width: number, { box, level }: MipRect, jittered: boolean): Uint8Array {
  const size = tileSize(box, level);
  const taken = new Uint8Array(size.width * size.height);
  const mask = (1 << level) - 1;
  const middle = ((1 << level) >> 1) * 0x10001;
  for (let y = 0, to = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      const place = jittered ? hash(0, x, y) : middle;
      const row = box.y + Math.min(box.height - 1, (y << level) + ((place >> 16) & mask));
      taken[to++] = all[row * width + box.x + Math.min(box.width - 1, (x << level) + (place & mask))];
    }
  }
  return taken;
}
