// Fills the stripes that drawn lines follow, and the ground between neighbouring ones, from beside their known edges.
// Other lines, and the rest of the hole, are left to `fillHole`.
import { createMask, invertMask, MARKED, maskBounds } from '../../../image/mask';
import { copyRaster } from '../../../image/raster';
import { createSourceMap, type SourceMap } from '../../../image/source-map';
import { MAX_WARPED_PATCHES } from '../../../image/warp';
import type { Box, Point } from '../../../numeric/box';
import { compose, conjugate, invert, scaling, type Matrix3 } from '../../../numeric/matrix3';
import { sharedArray } from '../../../runtime/shared-memory';
import type { Work } from '../../../runtime/work';
import type { HealTask } from '../../heal-task';
import { effectiveWhite } from '../exposure';
import { fillHole, type Filled, type FillOptions } from '../fill-hole';
import { findRegions, largestRadius } from '../regions';
import { colourDistance, findStripe, Probe, type Edge, type EdgePoint, type Stripe } from './stripes';
import { eachHolePixel, WarpWriter } from './warp-writer';

/** Stripes are measured in units that make the hole's radius at most about this. The lengths below are in those. */
const RADIUS_IN_UNITS = 120;
/** A stripe always brings up to this much of its ground, and all of it up to a neighbour that is within the second. */
const MARGIN = 7;
const MAX_GAP = 64;
/** Within this of an edge the copy is rigid. Beyond, it goes to and fro in what is plain. */
const RIGID = 2.5;
/** A narrower plain strip is stretched to this width, as mirror images of it would show as a pattern. */
const MIN_FOLD = 6;

/** The point of a stripe's edges that is nearest to a cell, and how far outside the stripe the cell lies. */
interface Nearest {
  stripe: Stripe;
  edge: Edge;
  index: number;
  distance: number;
}

export async function fillAlongLines(task: HealTask, options: FillOptions, work: Work): Promise<Filled> {
  const { photo, hole, bounds } = task;
  const { lines = [] } = options;
  const regions = findRegions(hole, bounds, work.checkpoint);
  const unit = Math.max(1, Math.round(largestRadius(regions) / RADIUS_IN_UNITS));
  const probe = new Probe(task, unit, effectiveWhite(task));
  const found = lines.map((line) =>
    findStripe(
      probe,
      line.map(({ x, y }) => ({ x: x / unit, y: y / unit })),
    ),
  );
  const stripes = found.filter((stripe) => stripe !== undefined);
  if (stripes.length === 0) return fillHole(task, options, work);

  const map = createSourceMap(
    photo,
    regions.map(({ box }) => box),
  );
  const writer = new WarpWriter(task, map, bounds);
  const ownerAt = ownersIn(bounds, unit, stripes, work.checkpoint);
  const pieceOf = pieceMaker(stripes, unit, writer);
  const rest = { photo: copyRaster(photo), hole: createMask(hole) };
  eachHolePixel(task, bounds, work.checkpoint, (x, y) => {
    const at = y * photo.width + x;
    const owner = ownerAt(x, y);
    const piece = owner && pieceOf(owner, { x: (x + 0.5) / unit, y: (y + 0.5) / unit });
    if (!piece || !writer.write(x, y, piece.transform, piece.label)) rest.hole.samples[at] = MARKED;
    else
      for (let c = 0; c < photo.channels; c++)
        rest.photo.samples[at * photo.channels + c] = photo.samples[map.position[at] * photo.channels + c];
  });

  const restBounds = maskBounds(rest.hole);
  const none = { uncertainty: sharedArray(Uint8Array, hole.samples.length), findings: { lines: [], planes: [] } };
  if (!restBounds) return { ...none, map, regions };
  // PatchMatch sees the stripes as known, but copies only from the photo.
  const restTask = { ...task, ...rest, bounds: restBounds, allowed: task.allowed ?? invertMask(hole) };
  const others = lines.filter((_, k) => !found[k]);
  const restOptions = { ...options, lines: others, shiftsOnly: others.length === 0 };
  const filled = await fillHole(restTask, restOptions, { ...work, preview: () => {} });
  addFill(map, filled.map, restTask, work.checkpoint);
  return { ...filled, map, regions };
}

function addFill(map: SourceMap, other: SourceMap, task: HealTask, checkpoint: () => void): void {
  eachHolePixel(task, task.bounds, checkpoint, (x, y) => {
    const at = y * map.width + x;
    map.input[at] = other.input[at];
    map.position[at] = other.position[at];
  });
  map.warps?.fields.push(...(other.warps?.fields ?? []));
}

/** Gives the edge that fills a pixel, if any does. Where stripes overlap they merge. */
function ownersIn(bounds: Box, unit: number, stripes: Stripe[], checkpoint: () => void) {
  const [left, top] = [Math.floor(bounds.x / unit), Math.floor(bounds.y / unit)];
  const [width, height] = [Math.ceil(bounds.width / unit) + 1, Math.ceil(bounds.height / unit) + 1];
  const [first, second] = [0, 1].map(() => Array<Nearest | undefined>(width * height).fill(undefined));
  for (const stripe of stripes) {
    const [one, other] = stripe.edges.map((edge) =>
      nearestOn(stripe, edge, { x: left, y: top, width, height }, checkpoint),
    );
    for (let i = 0; i < width * height; i++) {
      const [a, b] = [one(i), other(i)];
      // A cell is in the stripe only if both edges say so, or the only one beside it is near.
      const own = a && b ? (a.distance > b.distance ? a : b) : (a ?? b);
      if (!own || (!(a && b) && own.distance < -own.edge.inner)) continue;
      if (own.distance < (first[i]?.distance ?? Infinity)) [first[i], second[i]] = [own, first[i]];
      else if (own.distance < (second[i]?.distance ?? Infinity)) second[i] = own;
    }
  }
  return (x: number, y: number) => {
    const i = (Math.floor(y / unit) - top) * width + Math.floor(x / unit) - left;
    const [near, next] = [first[i], second[i]];
    return near && (near.distance < Math.min(MARGIN, near.edge.outer) || (next && isGap(near, next)))
      ? near
      : undefined;
  };
}

/** Gives the edge's nearest point for each cell of a grid that lies beside it. */
function nearestOn(
  stripe: Stripe,
  edge: Edge,
  grid: Box,
  checkpoint: () => void,
): (cell: number) => Nearest | undefined {
  const { width, height } = grid;
  const squares = new Float32Array(width * height).fill(MAX_GAP ** 2);
  const indices = new Int32Array(width * height).fill(-1);
  for (let index = 0; index < edge.course.length; index += 2) {
    checkpoint();
    const [x, y] = [edge.course[index].x - grid.x - 0.5, edge.course[index].y - grid.y - 0.5];
    for (let v = Math.max(0, Math.ceil(y - MAX_GAP)); v < Math.min(height, y + MAX_GAP); v++) {
      for (let u = Math.max(0, Math.ceil(x - MAX_GAP)); u < Math.min(width, x + MAX_GAP); u++) {
        const square = (u - x) ** 2 + (v - y) ** 2;
        if (square >= squares[v * width + u]) continue;
        squares[v * width + u] = square;
        indices[v * width + u] = index;
      }
    }
  }
  return (cell) => {
    const index = indices[cell];
    if (index < 0) return undefined;
    const distance = offsetFrom(edge, index, {
      x: grid.x + (cell % width) + 0.5,
      y: grid.y + Math.floor(cell / width) + 0.5,
    });
    // Past the end of an edge, its straight continuation says nothing.
    return Math.sqrt(squares[cell]) > 1.5 * Math.abs(distance) + MARGIN ? undefined : { stripe, edge, index, distance };
  };
}

/** Whether two edges face each other over one ground. */
function isGap(near: Nearest, next: Nearest): boolean {
  const [a, b] = [near, next].map(({ edge, index }) => edge.course[index].out);
  const isOneGround = colourDistance(near.edge.ground, next.edge.ground) < near.stripe.contrast / 2;
  return near.distance + next.distance < MAX_GAP && a.x * b.x + a.y * b.y < 0 && isOneGround;
}

function offsetFrom({ course }: Edge, index: number, { x, y }: Point): number {
  return (x - course[index].x) * course[index].out.x + (y - course[index].y) * course[index].out.y;
}

/** Gives the transform that takes a point beside an edge to the like place beside its sample. */
function pieceMaker(stripes: Stripe[], unit: number, writer: WarpWriter) {
  const edges = stripes.flatMap((stripe) => stripe.edges);
  const pieces = new Map<string, { transform: Matrix3; label: number }>();
  return ({ edge, index }: Nearest, point: Point) => {
    const offset = offsetFrom(edge, index, point);
    const sign = Math.sign(offset) || 1;
    const depth = sign > 0 ? edge.outer : edge.inner;
    const rigid = Math.min(RIGID, depth);
    const period = Math.max(MIN_FOLD, depth - rigid);
    const fold = Math.max(-1, Math.floor((Math.abs(offset) - rigid) / period));
    const key = `${edges.indexOf(edge)} ${index} ${sign * (fold + 1)}`;
    if (!pieces.has(key)) {
      const [from, to] = fold % 2 === 0 ? [rigid, depth] : [depth, rigid];
      const slope = fold < 0 ? 1 : (to - from) / period;
      const shift = fold < 0 ? 0 : sign * (from - slope * (rigid + fold * period));
      const last = edge.sample.length - 1;
      const [turn, along] = [Math.floor(index / last) % 2 === 0 ? 1 : -1, index % last];
      const there = frameOf(edge.sample[turn > 0 ? along : last - along]);
      const inUnits = compose(there, [turn, 0, 0, 0, slope, shift, 0, 0, 1], invert(frameOf(edge.course[index])));
      const transform = conjugate(inUnits, scaling(unit));
      // Mirror images join without a seam, so each edge is one patch.
      pieces.set(key, {
        transform,
        label: writer.add(transform, MAX_WARPED_PATCHES - 1 - (edges.indexOf(edge) % MAX_WARPED_PATCHES)),
      });
    }
    return pieces.get(key)!;
  };
}

/** From lengths along an edge and out of its stripe to the picture. */
function frameOf({ x, y, out }: EdgePoint): Matrix3 {
  return [out.y, out.x, x, -out.x, out.y, y, 0, 0, 1];
}
