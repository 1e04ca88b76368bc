import { enclose, intersect, wholeOf, widen, type Box, type Point } from '../numeric/box';
import { squaredDistances } from '../numeric/distance';
import { boundsOf, shapesOf, type Dab, type Gesture } from './gesture-shapes';
import { createMask, invertMask, MARKED, maskBounds, type Mask } from './mask';
import { copyRaster } from './raster';

export type { Dab, Gesture };

/** `grow` shrinks when `pixels` is negative. */
export type MaskEdit = Gesture | { kind: 'grow'; pixels: number } | { kind: 'invert' } | { kind: 'clear' };

/** Half a pixel's diagonal. A disc this large always covers a pixel's centre, so the thinnest stroke is unbroken. */
const MIN_RADIUS = 0.71;

/** A new mask, and a box outside which it equals the old one. */
export function editMask(before: Mask, edit: MaskEdit): { mask: Mask; changed: Box } {
  const whole = wholeOf(before);
  if (edit.kind === 'invert') return { mask: invertMask(before), changed: whole };
  if (edit.kind === 'clear') return { mask: createMask(before), changed: whole };
  const mask = copyRaster(before) as Mask;
  if (edit.kind === 'grow') return { mask, changed: grow(mask, edit.pixels) ?? whole };
  const boxes = shapesOf(edit).flatMap((shape) => intersect(drawShape(mask, shape), whole) ?? []);
  return { mask, changed: boxes.length > 0 ? boxes.reduce(enclose) : whole };
}

/** Gives the box around it. */
function drawShape(mask: Mask, shape: Gesture): Box {
  const value = shape.erase ? 0 : MARKED;
  if (shape.kind === 'polygon') {
    fillPolygon(mask, shape.points, value);
    return boundsOf(shape.points);
  }
  const dabs = shape.points.map((dab) => ({ ...dab, radius: Math.max(dab.radius, MIN_RADIUS) }));
  dabs.forEach((dab, i) => drawSegment(mask, dabs[Math.max(0, i - 1)], dab, value));
  return boundsOf(dabs);
}

/** A disc at `to`, joined to the one at `from` by the quadrilateral between their diameters. */
function drawSegment(mask: Mask, from: Dab, to: Dab, value: number): void {
  const { radius } = to;
  const lastRow = Math.min(mask.height - 1, to.y + radius - 0.5);
  for (let y = Math.max(0, Math.ceil(to.y - radius - 0.5)); y <= lastRow; y++) {
    const half = Math.sqrt(Math.max(0, radius ** 2 - (y + 0.5 - to.y) ** 2));
    fillSpan(mask, y, to.x - half, to.x + half + 1e-9, value);
  }
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length === 0) return;
  const [normalX, normalY] = [(from.y - to.y) / length, (to.x - from.x) / length];
  const edge = ({ x, y, radius }: Dab, side: number) => ({
    x: x + side * radius * normalX,
    y: y + side * radius * normalY,
  });
  fillPolygon(mask, [edge(from, 1), edge(to, 1), edge(to, -1), edge(from, -1)], value);
}

/** A scanline fill by the non-zero winding rule, so a lasso that crosses itself leaves no gaps. */
function fillPolygon(mask: Mask, corners: readonly Point[], value: number): void {
  const box = intersect(boundsOf(corners), wholeOf(mask));
  if (!box) return;
  for (let y = box.y; y < box.y + box.height; y++) {
    const centre = y + 0.5;
    const crossings: { x: number; direction: number }[] = [];
    corners.forEach((a, i) => {
      const b = corners[(i + 1) % corners.length];
      if (a.y <= centre === b.y <= centre) return;
      crossings.push({ x: a.x + ((centre - a.y) / (b.y - a.y)) * (b.x - a.x), direction: Math.sign(b.y - a.y) });
    });
    crossings.sort((a, b) => a.x - b.x);
    for (let i = 0, winding = 0; i < crossings.length - 1; i++) {
      winding += crossings[i].direction;
      if (winding !== 0) fillSpan(mask, y, crossings[i].x, crossings[i + 1].x, value);
    }
  }
}

/** Sets the pixels of row `y` whose centres lie from `left` up to `right`. */
function fillSpan({ samples, width }: Mask, y: number, left: number, right: number, value: number): void {
  const column = (x: number) => Math.min(width, Math.max(0, Math.ceil(x - 0.5)));
  samples.fill(value, y * width + column(left), y * width + column(right));
}

/**
 * Dilates the mask by a disc, or erodes it if `pixels` is negative, and returns a box around the change.
 * The picture's border does not count as an edge of the mask, so nothing erodes from there.
 */
function grow(mask: Mask, pixels: number): Box | undefined {
  const bounds = maskBounds(mask);
  if (!bounds) return undefined;
  const box = widen(bounds, Math.max(1, Math.ceil(pixels)), mask);
  const value = pixels > 0 ? MARKED : 0;
  const inMask = (i: number) => (box.y + Math.floor(i / box.width)) * mask.width + box.x + (i % box.width);
  const distances = squaredDistances(box, (i) => mask.samples[inMask(i)] === value);
  for (let i = 0; i < distances.length; i++) if (distances[i] <= pixels ** 2) mask.samples[inMask(i)] = value;
  return box;
}
