import type { Size } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import type { Canvas } from './nnf/canvas';
import type { Consensus } from './attempts';
import { healLoops } from './loops';
import type { Region } from './regions';
import type { Stage } from './stage';

/**
 * Writes how much of the fill's light and shade is guesswork, from 0 to 255, for the region's box at full size.
 * It is low where the attempts depart from the smooth guess in `blank` together, as at an edge, and high where each
 * goes its own way, as in gravel or cloud.
 */
export function recordDoubt(
  arena: Arena,
  doubt: Uint8Array,
  { width }: Size,
  { box }: Region,
  { view }: Stage,
  depth: number,
  blank: Canvas,
  { mean, variance }: Consensus,
): void {
  const { measureDoubt, enlargeRow } = healLoops(arena.memory);
  const release = arena.mark();
  const levels = arena.take(Uint8Array, blank.open.length);
  const [terms, sums] = [0, 1].map(() => arena.take(Float32Array, 4 * blank.open.length));
  const arrays = [blank.pixels, blank.open, mean, variance, terms, sums, levels];
  measureDoubt(...arrays.map((array) => array.byteOffset), blank.width, blank.height);

  const shift = Math.log2(view.shrink) + depth;
  const row = arena.take(Uint8Array, box.width);
  for (let y = box.y; y < box.y + box.height; y++) {
    const from = levels.byteOffset + (((y - view.y) >> shift) - blank.box.y) * blank.width - blank.box.x;
    enlargeRow(from, box.x - view.x, shift, row.byteOffset, box.width);
    doubt.set(row, y * width + box.x);
  }
  release();
}
