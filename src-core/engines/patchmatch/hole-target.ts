import { intersect, widen, type Box } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import { createTarget, type Target } from './nnf/target';
import { LANES, SIDE } from './nnf/layout';
import type { Level } from './nnf/pyramid';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';
import { scaled, type RegionPyramids } from './region-pyramids';

/** A level's target: known pixels in place, a smooth interpolation in the hole, and active patches where they touch it. */
export function holeTarget(
  arena: Arena,
  pyramids: RegionPyramids,
  features: Level,
  level: number,
  step: number,
): Target {
  const target = createTarget(arena, targetBox(pyramids, level, step), step);
  const { width, height, box, pixels, isUnknown, weights, nnf, columns, rows } = target;
  const inside = intersect({ ...box, width, height }, features)!;
  const first = (box.y - features.y) * features.width + box.x - features.x;
  const { copyPixels, computeWeights, markInactivePatches } = bindHealing(arena.memory);
  const { width: insideWidth, height: insideHeight } = inside;
  const from = addressOf(features.pixels, LANES * first);
  copyPixels(from, features.width, insideWidth, insideHeight, addressOf(pixels), width, height);
  computeWeights(
    addressOf(features.coverage, first),
    features.width,
    insideWidth,
    insideHeight,
    addressOf(isUnknown),
    addressOf(weights),
    width,
    height,
    level > 0,
  );
  const wanted = pyramids.wanted[level];
  const marks = addressOf(wanted.bytes, box.y * wanted.width + box.x);
  markInactivePatches(marks, wanted.width, insideWidth, insideHeight, addressOf(nnf), columns, rows, step);
  return target;
}

/**
 * The region with a margin, grown up and to the left to a whole number of patches. A patch that hung over the picture's
 * edge could not share the offset of its neighbours along that edge.
 */
function targetBox(pyramids: RegionPyramids, level: number, step: number): Box {
  const box = widen(scaled(pyramids.box, 1 << level), SIDE - 2, scaled(pyramids.photo, 1 << level));
  const [left, up] = [
    [box.x, box.width],
    [box.y, box.height],
  ].map(([start, length]) => Math.min(start, step * Math.ceil((length - SIDE) / step) + SIDE - length));
  return { x: box.x - left, y: box.y - up, width: box.width + left, height: box.height + up };
}

/** The same target with its hole nearly ignored. The best match for the smooth interpolation there would be a flat patch. */
export function withUnknownLowered(arena: Arena, target: Target): Target {
  const weights = arena.take(Int16Array, target.weights.length);
  bindHealing(arena.memory).lowerUnknownWeights(
    addressOf(target.isUnknown),
    addressOf(target.weights),
    addressOf(weights),
    weights.length,
  );
  return { ...target, weights };
}

/**
 * Replaces the pyramid's interpolation by a membrane. The former comes from the coarser levels, where things that lie
 * well away from the rim have run into the hole's middle. `radius` is the hole's, in the target's pixels.
 */
export function spanMembrane(
  arena: Arena,
  { pixels, isUnknown, weights, width, height }: Target,
  radius: number,
): void {
  const release = arena.mark();
  const values = arena.take(Float32Array, pixels.length);
  const iterations = Math.ceil(8 + Math.min(120, (radius * radius) / 4));
  bindHealing(arena.memory).relaxUnknown(
    addressOf(pixels),
    addressOf(isUnknown),
    addressOf(weights),
    width,
    height,
    iterations,
    addressOf(values),
  );
  release();
}
