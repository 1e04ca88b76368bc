import { firstMarked } from '../../image/mask';
import type { SourceMap } from '../../image/source-map';
import type { Matching } from './nnf/matching';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';
import type { Region } from './regions';
import type { RegionPyramids, Task } from './region-pyramids';

/** Writes the choices of a target at any level into the map, for the region's pixels at full size. */
export function record(
  map: SourceMap,
  task: Task,
  { box }: Region,
  pyramids: RegionPyramids,
  level: number,
  { arena, target, source: part }: Matching,
  choices: Int32Array,
  checkpoint: () => void,
): void {
  const { hole, allowed, source = task.photo } = task;
  const { view, sourceView } = pyramids;
  const shift = Math.log2(view.reduction) + level;
  const input = task.source ? 2 : 1;
  const release = arena.mark();
  const inputs = arena.take(Uint8Array, box.width);
  const positions = arena.take(Uint32Array, box.width);
  const { recordRow } = bindHealing(arena.memory);
  const [usable] = pyramids.usable;
  const usableAt = addressOf(usable.bytes, part.y * usable.width + part.x);
  const left = sourceView.x + (part.x << shift);
  const top = sourceView.y + (part.y << shift);
  // Where no patch offers a pixel that may be copied, the last one that did is repeated.
  let position = allowed
    ? firstMarked(allowed.samples, task.allowedBounds.y * allowed.width)
    : input === 2
      ? 0
      : hole.samples.indexOf(0);
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    const at = y * map.width + box.x;
    const row = addressOf(choices, (((y - view.y) >> shift) - target.box.y) * target.width - target.box.x);
    inputs.set(hole.samples.subarray(at, at + box.width));
    position = recordRow(
      row,
      shift,
      box.x - view.x,
      y - view.y,
      box.width,
      usableAt,
      usable.width,
      Math.log2(view.reduction),
      left,
      top,
      source.width,
      addressOf(inputs),
      addressOf(positions),
      input,
      position,
    );
    map.input.set(inputs, at);
    map.position.set(positions, at);
  }
  release();
}
