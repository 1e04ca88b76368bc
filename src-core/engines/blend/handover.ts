import { tileSize, type MipRect } from '../../image/tiles';
import type { Size } from '../../numeric/box';
import { withArena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { clumpNoise, takePadded } from '../clumps';

export type Layout = 'auto' | 'first' | 'overlaid';

const RANKED_ROWS = 128;

// Two layouts, such as two bonds of bricks, cannot be added without a double image. So each pixel shows just one.

/** A later texture's layout starts to replace an earlier one's at this part of their two shares, and has done so at that. */
const HANDOVER = { from: 0.55, to: 0.7 };

/** How the textures' layouts are chosen. */
export interface Layouts {
  /** The textures that have a layout. Where it does not show, such a texture gives only its surface. */
  rivals: number[];
  /** The first rival's layout shows at any shares. */
  keepsFirst: boolean;
}

/**
 * The fraction of the result that shows each rival's layout. At equal shares the first has it all, and the fractions
 * are continuous in the shares, so that a sweep never jumps.
 */
export function layoutFractions({ rivals, keepsFirst }: Layouts, shares: number[]): number[] {
  let fractions: number[] = [];
  let leading = 0;
  for (const k of rivals) {
    const part = shares[k] / (shares[k] + leading || 1);
    const challenge = keepsFirst ? 0 : Math.min(1, Math.max(0, (part - HANDOVER.from) / (HANDOVER.to - HANDOVER.from)));
    const taken = fractions.length === 0 ? 1 : challenge;
    fractions = [...fractions.map((fraction) => fraction * (1 - taken)), taken];
    leading = Math.max(leading, shares[k]);
  }
  return fractions;
}

/** `hasLayout` has an entry for each texture. */
export function layoutsOf(hasLayout: boolean[], layout: Layout): Layouts {
  const rivals = [...hasLayout.keys()].filter((k) => layout === 'first' || hasLayout[k]);
  return { rivals: layout !== 'overlaid' && rivals.length > 1 ? rivals : [], keepsFirst: layout === 'first' };
}

/** The order in which the pixels of `rect` change layouts: in broad, level clumps, as a wall is rebuilt some courses at a time. */
export function handoverRanks(size: Size, { box, level }: MipRect, seed: number, checkpoint: () => void): Uint8Array {
  const plan = { clumpSize: Math.sqrt(size.width * size.height) / 2, stretch: 2, direction: 0, roughness: 0, seed };
  const { width, height } = tileSize(box, level);
  const ranks = sharedArray(Uint8Array, width * height);
  for (let top = 0; top < height; top += RANKED_ROWS) {
    checkpoint();
    withArena((arena) => {
      const rows = Math.min(RANKED_ROWS, height - top);
      const noise = takePadded(arena, Float32Array, width * rows);
      clumpNoise(
        arena,
        noise,
        size,
        { box: { ...box, y: box.y + (top << level), height: rows << level }, level },
        plan,
      );
      // This sigmoid is close to the normal distribution's, so the ranks are spread about evenly.
      for (let i = 0; i < noise.length; i++)
        ranks[top * width + i] = 128 + (128 * noise[i]) / Math.sqrt(1 + noise[i] * noise[i]);
    });
  }
  return ranks;
}
