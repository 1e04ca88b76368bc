import { firstMarked } from '../../image/mask';
import type { SourceMap } from '../../image/source-map';
import type { Matching } from './nnf/matching';
import { healLoops } from './loops';
import type { Region } from './regions';
import type { Stage, Task } from './stage';

/** Writes the choices of a canvas at any level into the map, for the region's pixels at full size. */
export function record(
  map: SourceMap,
  task: Task,
  { box }: Region,
  stage: Stage,
  depth: number,
  { arena, canvas, source: part }: Matching,
  choices: Int32Array,
  checkpoint: () => void,
): void {
  const { hole, allowed, source = task.photo } = task;
  const { view, sourceView } = stage;
  const shift = Math.log2(view.shrink) + depth;
  const input = task.source ? 2 : 1;
  const release = arena.mark();
  const [inputs, positions] = [arena.take(Uint8Array, box.width), arena.take(Uint32Array, box.width)];
  const { recordRow } = healLoops(arena.memory);
  const [usable] = stage.usable;
  const from = [
    ...[usable.bytes.byteOffset + part.y * usable.width + part.x, usable.width, Math.log2(view.shrink)],
    ...[sourceView.x + (part.x << shift), sourceView.y + (part.y << shift), source.width],
  ];
  // Where no patch offers a pixel that may be copied, the last one that did is repeated.
  let position = allowed
    ? firstMarked(allowed.samples, task.allowedBounds.y * allowed.width)
    : input === 2
      ? 0
      : hole.samples.indexOf(0);
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    const at = y * map.width + box.x;
    const row = choices.byteOffset + 4 * ((((y - view.y) >> shift) - canvas.box.y) * canvas.width - canvas.box.x);
    inputs.set(hole.samples.subarray(at, at + box.width));
    position = recordRow(
      ...[row, shift, box.x - view.x, y - view.y, box.width],
      ...from,
      ...[inputs.byteOffset, positions.byteOffset, input, position],
    );
    map.input.set(inputs, at);
    map.position.set(positions, at);
  }
  release();
}
