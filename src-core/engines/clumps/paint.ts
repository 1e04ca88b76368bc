import { wholeOf, type Box, type Point, type Size } from '../../numeric/box';
import { squaredDistances } from '../../numeric/distance';
import { sharedArray } from '../../runtime/shared-memory';
import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import { createPlane, type Plane } from '../../numeric/plane';
import { UNIT } from './priorities';

/** Points are fractions of the result's sides, and the radius of its width. Textures count from 1, and 0 erases. */
export interface Stroke {
  texture: number;
  radius: number;
  /** The part of the radius by which the material may move the outline, in or out. */
  softness?: number;
  points: Point[];
}

export interface Painting {
  /** Each pixel's label, or 0. */
  painted: Uint8Array;
  /** How many pixels each texture has. */
  counts: number[];
  /** For each texture that was painted, a coarse plane that falls from 1 at the paint to 0 some way from it. */
  biases: (Plane | undefined)[];
}

/** About this many cells lie along a bias plane's mean side. */
const BIAS_CELLS = 256;
/** How far from the paint its bias extends, as a fraction of the result's mean side. */
const BIAS_RADIUS = 0.08;

/** What a painting follows. */
export interface Ground {
  /** From -1 to 1: how much more readily a texture takes a pixel than the others do. Textures count from 1. */
  affinity?(texture: number, pixel: number): number;
  /** Changes the finished labels in place. */
  settle?(painted: Uint8Array): void;
  /** The textures do not spread beyond their paint. */
  staysPut?: boolean;
}

/** The painting and the ground cover only `part` of the picture, if that is given. Such a ground must stay put. */
export function paintStrokes(
  strokes: Stroke[],
  textureCount: number,
  size: Size,
  wrap: Wrap,
  checkpoint: () => void,
  ground: Ground = {},
  part: Box = wholeOf(size),
) {
  const painted = sharedArray(Uint8Array, part.width * part.height);
  for (const { texture, radius, softness, points } of strokes) {
    const positions = points.map(({ x, y }) => ({ x: x * size.width - 0.5, y: y * size.height - 0.5 }));
    positions.forEach((to, i) => {
      checkpoint();
      const from = positions[Math.max(0, i - 1)];
      const middle = radius * size.width;
      const play = middle * (softness ?? 0);
      const paintSpan = (row: number, y: number, start: number, end: number, shift: number) => {
        if (play === 0 || !ground.affinity) return void painted.fill(texture, row + start, row + end);
        for (let pixel = row + start, x = start + shift; pixel < row + end; pixel++, x++) {
          if (painted[pixel] === texture) continue;
          // The eraser takes first what holds on least.
          const affinity = texture === 0 ? -ground.affinity(painted[pixel], pixel) : ground.affinity(texture, pixel);
          if (squaredDistanceToLine(x, y, from, to) <= (middle + play * affinity) ** 2) painted[pixel] = texture;
        }
      };
      spansOf(from, to, middle + play, (y, left, right) => {
        const row = (wrap.y ? wrapOrClamp(y, size.height, true) : y) - part.y;
        if (row < 0 || row >= part.height) return;
        // `shift` is where the part begins in each repeat of the picture that the span touches.
        const [first, last] = wrap.x ? [left, right - 1].map((x) => Math.floor(x / size.width)) : [0, 0];
        for (let shift = first * size.width + part.x; shift <= last * size.width + part.x; shift += size.width) {
          const [start, end] = [Math.max(0, left - shift), Math.min(part.width, right - shift)];
          if (end > start) paintSpan(row * part.width, y, start, end, shift);
        }
      });
    });
  }
  ground.settle?.(painted);
  const counts = new Uint32Array(textureCount + 1);
  for (let start = 0; start < painted.length; start += part.width) {
    checkpoint();
    for (let i = start; i < start + part.width; i++) if (painted[i] !== 0) counts[painted[i]]++;
  }
  const own = [...counts.subarray(1)];
  const biases = own.map((count, k) =>
    count > 0 && !ground.staysPut ? biasAround(painted, k + 1, size, wrap, checkpoint) : undefined,
  );
  return { painted, counts: own, biases } satisfies Painting;
}

/** A texture's lead over the mean of the others, through a sigmoid. */
export function affinityIn(priorities: Int16Array[]): Ground['affinity'] {
  return (texture, pixel) => {
    let sum = 0;
    for (const values of priorities) sum += values[pixel];
    const lead = (priorities.length * priorities[texture - 1][pixel] - sum) / (priorities.length - 1) / UNIT;
    return lead / Math.sqrt(4 + lead * lead);
  };
}

function squaredDistanceToLine(x: number, y: number, from: Point, to: Point): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const t = Math.min(1, Math.max(0, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1)));
  return (x - from.x - t * dx) ** 2 + (y - from.y - t * dy) ** 2;
}

/** Rasterises a capsule (a line with round ends) into spans, each from `left` up to but not including `right`. */
function spansOf(from: Point, to: Point, radius: number, use: (y: number, left: number, right: number) => void): void {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  // The outline on a row belongs to the disc that lies this far above or below it, or else to one at an end.
  const rise = dy === 0 ? 0 : (radius * dx * Math.sign(dy)) / Math.hypot(dx, dy);
  for (let y = Math.ceil(Math.min(from.y, to.y) - radius); y <= Math.max(from.y, to.y) + radius; y++) {
    const edge = (side: number) => {
      const t = dy === 0 ? Number(side * dx > 0) : Math.min(1, Math.max(0, (y + side * rise - from.y) / dy));
      return from.x + t * dx + side * Math.sqrt(Math.max(0, radius ** 2 - (y - from.y - t * dy) ** 2));
    };
    use(y, Math.ceil(edge(-1)), Math.floor(edge(1)) + 1);
  }
}

/** A falloff over the distance transform of the paint. It lets the texture go a little further, along its relief. */
function biasAround(painted: Uint8Array, texture: number, size: Size, wrap: Wrap, checkpoint: () => void): Plane {
  const side = Math.sqrt(size.width * size.height);
  const cell = Math.max(1, side / BIAS_CELLS);
  const bias = createPlane({ width: Math.ceil(size.width / cell), height: Math.ceil(size.height / cell) });
  const radius = Math.max(1, (BIAS_RADIUS * side) / cell);
  const margin = Math.ceil(radius);
  const padded = { width: bias.width + 2 * margin, height: bias.height + 2 * margin };
  const pixelsUnder = (cells: number, pixels: number, wraps: boolean) =>
    Int32Array.from(
      { length: cells + 2 * margin },
      (_, i) => ((wrapOrClamp(i - margin, cells, wraps) + 0.5) * pixels) / cells,
    );
  const columns = pixelsUnder(bias.width, size.width, wrap.x);
  const rows = pixelsUnder(bias.height, size.height, wrap.y);
  checkpoint();
  const distances = squaredDistances(
    padded,
    (i) => painted[rows[Math.floor(i / padded.width)] * size.width + columns[i % padded.width]] === texture,
  );
  for (let y = 0; y < bias.height; y++) {
    for (let x = 0; x < bias.width; x++) {
      const distance = Math.sqrt(distances[(y + margin) * padded.width + x + margin]);
      bias.values[y * bias.width + x] = Math.max(0, 1 - distance / radius) ** 2;
    }
  }
  return bias;
}

/** The fraction of the unpainted pixels that each texture gets. One with more paint than its share gets none. */
export function fractionsLeft(shares: number[], counts: number[], area: number): number[] {
  // Water-filling: such a texture's excess comes off the others in proportion to their shares, which may put another
  // over its own. `isOpen` marks those that still get pixels.
  for (let isOpen = shares.map((share) => share > 0); ;) {
    const available = counts.reduce((left, count, k) => (isOpen[k] ? left : left - count), area);
    const openShare = shares.reduce((sum, share, k) => (isOpen[k] ? sum + share : sum), 0);
    const missing = shares.map((share, k) => (isOpen[k] ? (available * share) / openShare - counts[k] : 0));
    if (missing.every((count) => count >= 0)) {
      const free = missing.reduce((sum, count) => sum + count);
      return missing.map((count) => (free > 0 ? count / free : 0));
    }
    isOpen = missing.map((count) => count > 0);
  }
}
