import { firstMarked } from '../../image/mask';
import { Turn, type SourceMap } from '../../image/source-map';
import type { Canvas } from '../canvas';
import type { Region } from './regions';
import type { Stage, Task } from './stage';

/** Writes the choices of a canvas at any level into the map, for the region's pixels at full size. */
export function record(
  map: SourceMap,
  task: Task,
  { box }: Region,
  stage: Stage,
  depth: number,
  canvas: Canvas,
  choices: Int32Array,
  checkpoint: () => void,
): void {
  const { hole, allowed, source = task.photo } = task;
  const { view, sourceView } = stage;
  const shift = Math.log2(view.shrink) + depth;
  const within = (1 << shift) - 1;
  const input = task.source ? 2 : 1;
  const mayCopy = (position: number) =>
    allowed ? allowed.samples[position] !== 0 : input === 2 || hole.samples[position] === 0;
  // Where no patch offers a pixel that may be copied, the last one that did is repeated.
  let position = allowed
    ? firstMarked(allowed.samples, task.allowedBounds.y * allowed.width)
    : input === 2
      ? 0
      : hole.samples.indexOf(0);
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    const row = (((y - view.y) >> shift) - canvas.box.y) * canvas.width - canvas.box.x;
    for (let x = box.x, at = y * map.width + x; x < box.x + box.width; x++, at++) {
      if (!hole.samples[at]) continue;
      const choice = choices[row + ((x - view.x) >> shift)];
      const dx = (choice & Turn.MIRROR_X ? ~(x - view.x) : x - view.x) & within;
      const dy = (choice & Turn.MIRROR_Y ? ~(y - view.y) : y - view.y) & within;
      const sourceX = sourceView.x + (((choice & 0xffff) >> 2) << shift) + dx;
      const sourceY = sourceView.y + ((choice >> 16) << shift) + dy;
      const found =
        choice >= 0 && sourceX < source.width && sourceY < source.height && mayCopy(sourceY * source.width + sourceX);
      if (found) position = sourceY * source.width + sourceX;
      map.input[at] = input;
      map.position[at] = position;
      if (map.turn) map.turn[at] = found ? choice & 3 : 0;
    }
  }
}
