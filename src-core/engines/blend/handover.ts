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
