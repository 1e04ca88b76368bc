import type { Size } from '../../numeric/box';
import type { Arena } from '../../runtime/arena';
import type { Target } from './nnf/target';
import type { Consensus } from './attempts';
import { addressOf } from '../../runtime/wasm';
import bindHealing from './healing.generated';
import type { Region } from './regions';
import type { RegionPyramids } from './region-pyramids';

/**
 * Writes the uncertainty of the fill's low frequencies, from 0 to 255, for the region's box at full size.
 * It is low where the attempts depart from the smooth interpolation in `blank` together, as at an edge, and high where they
 * differ from each other, as in gravel or cloud.
 */
export function recordUncertainty(
  arena: Arena,
  uncertainty: Uint8Array,
  { width }: Size,
  { box }: Region,
  { view }: RegionPyramids,
  level: number,
  blank: Target,
  { mean, variance }: Consensus,
): void {
  const { measureUncertainty, enlargeRow } = bindHealing(arena.memory);
  const release = arena.mark();
  const levels = arena.take(Uint8Array, blank.isUnknown.length);
  const [terms, sums] = [0, 1].map(() => arena.take(Float32Array, 4 * blank.isUnknown.length));
  measureUncertainty(
    addressOf(blank.pixels),
    addressOf(blank.isUnknown),
    addressOf(mean),
    addressOf(variance),
    addressOf(terms),
    addressOf(sums),
    addressOf(levels),
    blank.width,
    blank.height,
  );

  const shift = Math.log2(view.reduction) + level;
  const row = arena.take(Uint8Array, box.width);
  for (let y = box.y; y < box.y + box.height; y++) {
    const from = addressOf(levels, (((y - view.y) >> shift) - blank.box.y) * blank.width - blank.box.x);
    enlargeRow(from, box.x - view.x, shift, addressOf(row), box.width);
    uncertainty.set(row, y * width + box.x);
  }
  release();
}
