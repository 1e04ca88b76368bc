import { intersect, wholeOf, widen, type Box } from '../../image/box';
import type { Arena } from '../../work/arena';
import { createCanvas, type Canvas } from '../canvas';
import { CELL_TURN, CELL_WORDS, CERTAIN, IDLE, LANES, SIDE } from '../layout';
import { scaled, type Stage } from './stage';

/** What a pixel counts in a match, by its steps from a known one. The last holds for all that are further. */
const COARSE_WEIGHTS = Int16Array.from([1, 0.5, 0.3, 0.1], (share) => CERTAIN * share);
const FINEST_WEIGHTS = Int16Array.from([1, 0.1, 0.06, 0.05], (share) => CERTAIN * share);
/** A coarse pixel with less cover is open. */
const LEAST_KNOWN = 128;

/** A level's canvas: known pixels in place, a smooth guess in the hole, and cells at work where they touch it. */
export function holeCanvas(arena: Arena, stage: Stage, depth: number, step: number): Canvas {
  const level = stage.levels[depth];
  const canvas = createCanvas(arena, canvasBox(stage, depth, step), step);
  const { width, height, box, pixels, open } = canvas;
  const wanted = new Uint8Array(width * height);
  const inside = intersect({ ...box, width, height }, wholeOf(level))!;
  for (let y = 0; y < inside.height; y++) {
    const from = (box.y + y) * level.width + box.x;
    pixels.set(level.pixels.subarray(LANES * from, LANES * (from + inside.width)), LANES * y * width);
    wanted.set(stage.wanted[depth].bytes.subarray(from, from + inside.width), y * width);
    for (let x = 0; x < inside.width; x++) open[y * width + x] = level.cover[from + x] < LEAST_KNOWN ? 1 : 0;
  }
  weigh(canvas, inside, depth === 0 ? FINEST_WEIGHTS : COARSE_WEIGHTS);
  // A pixel that is partly in the hole counts less, as its known part would deny a line that runs just inside.
  for (let y = 0; depth > 0 && y < inside.height; y++) {
    for (let x = 0, from = (box.y + y) * level.width + box.x; x < inside.width; x++, from++) {
      const cover = level.cover[from];
      if (cover < 255 && cover >= LEAST_KNOWN) canvas.weights[y * width + x] *= (cover / 255) ** 2;
    }
  }
  restIdleCells(canvas, wanted);
  return canvas;
}

/**
 * The region with a margin, grown up and to the left to a whole number of cells. A cell that hung over the picture's
 * edge could not carry on a piece that runs along it.
 */
function canvasBox(stage: Stage, depth: number, step: number): Box {
  const box = widen(scaled(stage.box, 1 << depth), SIDE - 2, scaled(stage.photo, 1 << depth));
  const [left, up] = [
    [box.x, box.width],
    [box.y, box.height],
  ].map(([start, length]) => Math.min(start, step * Math.ceil((length - SIDE) / step) + SIDE - length));
  return { x: box.x - left, y: box.y - up, width: box.width + left, height: box.height + up };
}

/** The same canvas with its hole all but ignored. A match for the smooth guess there would be a flat patch. */
export function rimFirst(arena: Arena, canvas: Canvas): Canvas {
  const weights = arena.take(Int16Array, canvas.weights.length);
  for (let i = 0; i < weights.length; i++) weights[i] = canvas.open[i] ? canvas.weights[i] >> 4 : canvas.weights[i];
  return { ...canvas, weights };
}

/** Whether an open pixel of a coarse canvas is too deep for the rim to say much about it. */
export function isDeep({ weights }: Canvas, pixel: number): boolean {
  return weights[pixel] <= COARSE_WEIGHTS[COARSE_WEIGHTS.length - 1];
}

/** The further a pixel is from a known one, the less it counts, so that what is known leads the way in. */
function weigh({ width, height, open, weights }: Canvas, inside: Box, table: Int16Array): void {
  const far = table.length - 1;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      weights[i] = open[i] ? Math.min(far, x > 0 ? weights[i - 1] + 1 : far, y > 0 ? weights[i - width] + 1 : far) : 0;
    }
  }
  for (let y = height - 1, i = width * height - 1; y >= 0; y--) {
    for (let x = width - 1; x >= 0; x--, i--) {
      if (open[i])
        weights[i] = Math.min(
          weights[i],
          x + 1 < width ? weights[i + 1] + 1 : far,
          y + 1 < height ? weights[i + width] + 1 : far,
        );
    }
  }
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) weights[i] = x < inside.width && y < inside.height ? table[weights[i]] : 0;
  }
}

function restIdleCells({ width, height, cells, columns, rows, step }: Canvas, wanted: Uint8Array): void {
  for (let at = 0; at < cells.length; at += CELL_WORDS) cells[at + CELL_TURN] = IDLE;
  for (let y = 0; y < height; y++) {
    const [top, bottom] = [Math.max(0, Math.ceil((y - SIDE + 1) / step)), Math.min(rows - 1, Math.floor(y / step))];
    for (let x = 0, column = 0; x < width; x++) {
      if (!wanted[y * width + x]) continue;
      for (
        column = Math.max(column, Math.ceil((x - SIDE + 1) / step));
        column < columns && column * step <= x;
        column++
      ) {
        for (let row = top; row <= bottom; row++) cells[(row * columns + column) * CELL_WORDS + CELL_TURN] = 0;
      }
    }
  }
}
