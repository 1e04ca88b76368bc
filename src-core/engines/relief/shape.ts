import { fold, type Wrap } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import { softBlur, withoutGrain } from './filters';
import { readRow, type Recipe } from './heights';
import { combine, createPlane, momentsOf, type Plane } from '../../numeric/plane';

/** A surface without its grain, at a reduced size. */
export interface Shape {
  /** From about -1 to 1. */
  form: Plane;
  /** What the picture would read without grain. The grain is its difference from this. */
  smooth: Plane;
  /** How much what the picture reads varies. */
  contrast: number;
}

/** What varies less than this, with white at 1, is mostly stain or grain in a flat surface, and gets less relief. */
const FAINT = 0.05;

const contrastOf = (plane: Plane) => Math.hypot(momentsOf(plane).deviation, FAINT);

/** About `shrink` times smaller, in cells that divide the picture evenly, so that it tiles if that does. */
export function reduced(raster: Raster, recipe: Recipe, shrink: number, checkpoint: () => void): Plane {
  const plane = createPlane({ width: Math.ceil(raster.width / shrink), height: Math.ceil(raster.height / shrink) });
  const [row, counts] = [new Float32Array(raster.width), new Uint32Array(plane.values.length)];
  const columns = new Int32Array(raster.width).map((_, x) => ((x + 0.5) * plane.width) / raster.width);
  for (let y = 0; y < raster.height; y++) {
    checkpoint();
    readRow(raster, recipe, y, row);
    const start = Math.floor(((y + 0.5) * plane.height) / raster.height) * plane.width;
    for (let x = 0; x < row.length; x++) {
      plane.values[start + columns[x]] += row[x];
      counts[start + columns[x]]++;
    }
  }
  for (let i = 0; i < counts.length; i++) plane.values[i] /= counts[i];
  return plane;
}

/** `size` is the radius of a feature in the plane's cells. */
export function shapeOf(read: Plane, size: number, wrap: Wrap, checkpoint: () => void): Shape {
  const blur = blurring(wrap, checkpoint);
  // Against their surroundings only, or uneven light would become hills.
  const local = combine(read, 1, blur(read, 4 * size), -1);
  const contrast = contrastOf(local);
  const reach = Math.ceil(size / 4);
  const clean = withMargin(combine(local, 1 / contrast, local, 0), 2 * reach, wrap, (wide) =>
    withoutGrain(wide, reach, checkpoint),
  );
  // Squeezed, so that pale and dark stones get nearly one height.
  for (let i = 0; i < clean.values.length; i++) clean.values[i] /= Math.sqrt(0.8 + clean.values[i] ** 2);
  const rounded = combine(blur(clean, size / 3), 0.4, blur(clean, size), 0.45);
  return { form: toShared(combine(clean, 0.35, rounded, 1)), smooth: blur(read, reach), contrast };
}

/** How far each place lies below its surroundings, near and far. A usual hollow has about 1. */
export function cavitiesOf(heights: Plane, size: number, wrap: Wrap, checkpoint: () => void): Plane {
  const blur = blurring(wrap, checkpoint);
  const below = combine(combine(blur(heights, size / 2), 0.5, blur(heights, 2 * size), 0.5), 1, heights, -1);
  return toShared(combine(below, 1 / contrastOf(below), below, 0));
}

function blurring(wrap: Wrap, checkpoint: () => void) {
  return (plane: Plane, radius: number) =>
    withMargin(plane, 2 * Math.ceil(radius), wrap, (wide) => softBlur(wide, radius, checkpoint));
}

/** Filters a plane with what lies beyond its edges: the other side where it wraps, and otherwise a mirror. */
function withMargin(plane: Plane, margin: number, wrap: Wrap, filter: (wide: Plane) => Plane): Plane {
  const [width, height] = [plane.width + 2 * margin, plane.height + 2 * margin];
  const values = new Float32Array(width * height);
  const columns = new Int32Array(width).map((_, x) => fold(x - margin, plane.width, wrap.x));
  for (let y = 0; y < height; y++) {
    const start = fold(y - margin, plane.height, wrap.y) * plane.width;
    for (let x = 0; x < width; x++) values[y * width + x] = plane.values[start + columns[x]];
  }
  const [filtered, inner] = [filter({ width, height, values }).values, createPlane(plane)];
  for (let y = 0; y < plane.height; y++) {
    const start = (y + margin) * width + margin;
    inner.values.set(filtered.subarray(start, start + plane.width), y * plane.width);
  }
  return inner;
}

function toShared(plane: Plane): Plane {
  const shared = createPlane(plane);
  shared.values.set(plane.values);
  return shared;
}
