import type { Point } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import type { Canvas } from './nnf/canvas';
import { inStrips } from './nnf/pyramid';
import type { Source } from './nnf/source';
import { healLoops } from './loops';

/** The ring is the known pixels within this many of the hole, across or down. */
const RING = 2;
const RING_PROBES = 160;
const INNER_PROBES = 24;
/** Shifts are more than this many pixels apart. */
const APART = 2;
/** Every place is rated, which in a larger source would take longer than the rest of the fill. */
const MOST_PLACES = 2 ** 17;

/**
 * Up to `count` shifts, the best first, that lay the whole ring around the hole on a place like it (after He and
 * Sun's dominant offsets). Unlike a patch, a ring sees both ends of an edge, and the period of a wall.
 */
export function bestShifts(
  arena: Arena,
  canvas: Canvas,
  source: Source,
  count: number,
  checkpoint: () => void,
): Point[] {
  if (source.width * source.height > MOST_PLACES) return [];
  const { ring, inner } = ringAndHole(canvas);
  if (ring.length === 0 || inner.length === 0) return [];
  const release = arena.mark();
  const centre = { x: canvas.width >> 1, y: canvas.height >> 1 };
  const probes = [
    ...probesOf(arena, canvas, centre, ring, RING_PROBES),
    ...probesOf(arena, canvas, centre, inner, INNER_PROBES),
  ];
  const { pixels, usable, width, height } = source;
  const costs = arena.take(Float32Array, width * height);
  const { rate, cheapest } = healLoops(arena.memory);
  // A place is many times the work of a pixel, so the strips are made thinner.
  inStrips({ width: 8 * width, height }, checkpoint, (from, to) =>
    rate(pixels.byteOffset, usable.byteOffset, width, height, ...probes, costs.byteOffset, from, to),
  );

  const shifts: Point[] = [];
  for (let at; shifts.length < count && (at = cheapest(costs.byteOffset, costs.length)) >= 0;) {
    const [x, y] = [at % width, Math.floor(at / width)];
    shifts.push({ x: x - centre.x - canvas.box.x, y: y - centre.y - canvas.box.y });
    for (let row = Math.max(0, y - APART); row <= y + APART; row++) {
      costs.fill(Infinity, row * width + Math.max(0, x - APART), row * width + Math.min(width, x + APART + 1));
    }
  }
  release();
  return shifts;
}

function ringAndHole({ width, open, weights }: Canvas): { ring: number[]; inner: number[] } {
  const [ring, inner]: number[][] = [[], []];
  const isHole = (i: number) => open[i] === 1 && weights[i] > 0;
  for (let i = 0; i < open.length; i++) {
    if (isHole(i)) inner.push(i);
    else if (!open[i] && (isHole(i - RING) || isHole(i + RING) || isHole(i - RING * width) || isHole(i + RING * width)))
      ring.push(i);
  }
  return { ring, inner };
}

/** The address and count of at most `most` probes, spread evenly over the pixels. */
function probesOf(arena: Arena, canvas: Canvas, centre: Point, pixels: number[], most: number): number[] {
  const count = Math.min(most, pixels.length);
  const probes = arena.take(Int32Array, 3 * count);
  for (let k = 0; k < count; k++) {
    const i = pixels[Math.floor(((k + 0.5) * pixels.length) / count)];
    const [x, y] = [i % canvas.width, Math.floor(i / canvas.width)];
    probes.set([x - centre.x, y - centre.y, canvas.pixels.byteOffset + 16 * i], 3 * k);
  }
  return [probes.byteOffset, count];
}
