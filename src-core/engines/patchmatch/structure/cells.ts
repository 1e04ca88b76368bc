import { enclose, widen, type Box, type Point } from '../../../numeric/box';
import { squaredDistances } from '../../../numeric/distance';
import { clusterCentres, nearestOf } from '../clusters';
import type { Analysis } from './analysis';

/** A compact part of a hole, which one plane can be expected to span. It is in pixels of the finest level. */
export interface Cell {
  box: Box;
  centre: Point;
  /** Places all round it, in the known pixels. */
  sectors: Point[];
  /** About how far a position is from the hole. */
  distanceAt(x: number, y: number): number;
}

/** A cell has about this many times the hole's radius squared. A round hole has 3. */
const CELL_AREA = 7;
const MAX_CELLS = 6;

export function cellsOf(analysis: Analysis, radius: number): Cell[] {
  // The hole is looked at on a grid of about six squares to its radius.
  const step = Math.max(1, Math.round(radius / analysis.scale / 6));
  const around = widen(analysis.box, Math.ceil(radius / analysis.scale) + 12, analysis.features);
  const size = { width: Math.ceil(around.width / step), height: Math.ceil(around.height / step) };
  const xOf = (i: number) => around.x + step * ((i % size.width) + 0.5);
  const yOf = (i: number) => around.y + step * (Math.floor(i / size.width) + 0.5);
  const distances = squaredDistances(size, (i) => analysis.isWanted(xOf(i), yOf(i)));
  const { scale, features } = analysis;
  const side = step * scale;
  const inside: Point[] = [];
  const ring: Point[] = [];
  distances.forEach((squared, i) => {
    const isRing = squared >= 4 && squared <= 8 && analysis.isKnown(xOf(i), yOf(i));
    (squared === 0 ? inside : isRing ? ring : undefined)?.push({
      x: scale * (xOf(i) + features.x),
      y: scale * (yOf(i) + features.y),
    });
  });
  if (inside.length === 0 || ring.length === 0) return [];
  const count = Math.max(
    1,
    Math.min(MAX_CELLS, Math.round((inside.length * side * side) / (CELL_AREA * radius * radius))),
  );
  const centres = clusterCentres(inside, count);
  const distanceAt = (x: number, y: number) => {
    const column = Math.floor((x / scale - features.x - around.x) / step);
    const row = Math.floor((y / scale - features.y - around.y) / step);
    return column >= 0 && column < size.width
      ? side * Math.sqrt(distances[row * size.width + column] ?? Infinity)
      : Infinity;
  };
  return centres.flatMap((centre, k) => {
    const [own, near] = [inside, ring].map((points) => points.filter(({ x, y }) => nearestOf(centres, x, y) === k));
    if (own.length === 0) return [];
    const box = own
      .map(({ x, y }) => ({ x: x - side, y: y - side, width: 2 * side, height: 2 * side }))
      .reduce(enclose);
    const sectors = clusterCentres(near.length >= 8 ? near : ring, count > 2 ? 2 : 4).map(
      (point) => ring[nearestOf(ring, point.x, point.y)],
    );
    return { box, centre, sectors, distanceAt };
  });
}
