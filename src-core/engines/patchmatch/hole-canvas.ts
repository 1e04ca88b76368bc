import { intersect, widen, type Box } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { createCanvas, type Canvas } from './nnf/canvas';
import { LANES, SIDE } from './nnf/layout';
import type { Level } from './nnf/pyramid';
import { healLoops } from './loops';
import { scaled, type Stage } from './stage';

/** A level's canvas: known pixels in place, a smooth guess in the hole, and cells at work where they touch it. */
export function holeCanvas(arena: Arena, stage: Stage, level: Level, depth: number, step: number): Canvas {
  const canvas = createCanvas(arena, canvasBox(stage, depth, step), step);
  const { width, height, box, pixels, open, weights, cells, columns, rows } = canvas;
  const inside = intersect({ ...box, width, height }, level)!;
  const first = (box.y - level.y) * level.width + box.x - level.x;
  const { copyPixels, weigh, restIdleCells } = healLoops(arena.memory);
  const window = [level.width, inside.width, inside.height];
  copyPixels(level.pixels.byteOffset + 2 * LANES * first, ...window, pixels.byteOffset, width, height);
  weigh(
    level.cover.byteOffset + first,
    ...window,
    open.byteOffset,
    weights.byteOffset,
    width,
    height,
    Number(depth > 0),
  );
  const wanted = stage.wanted[depth];
  const marks = wanted.bytes.byteOffset + box.y * wanted.width + box.x;
  restIdleCells(marks, wanted.width, inside.width, inside.height, cells.byteOffset, columns, rows, step);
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
  healLoops(arena.memory).ignoreOpen(
    canvas.open.byteOffset,
    canvas.weights.byteOffset,
    weights.byteOffset,
    weights.length,
  );
  return { ...canvas, weights };
}
