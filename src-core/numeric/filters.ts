/** The Catmull-Rom weight of a sample that lies `offset` away, for offsets of up to 2. */
export function catmullRom(offset: number): number {
  const t = Math.abs(offset);
  return t < 1 ? (1.5 * t - 2.5) * t * t + 1 : ((2.5 - 0.5 * t) * t - 4) * t + 2;
}

/** A reconstruction filter. It weighs a sample by its offset, and is 0 further away than `support`. */
export interface Filter {
  support: number;
  weigh(offset: number): number;
}

export const NEAREST: Filter = { support: 0.5, weigh: (offset) => Number(offset > -0.5 && offset <= 0.5) };

/** Linear interpolation. */
export const TENT: Filter = { support: 1, weigh: (offset) => Math.max(0, 1 - Math.abs(offset)) };

/** The quadratic B-spline. */
export const BELL: Filter = {
  support: 1.5,
  weigh: (offset) => (Math.abs(offset) < 0.5 ? 0.75 - offset ** 2 : Math.max(0, 1.5 - Math.abs(offset)) ** 2 / 2),
};

/** It rings: see `ringingLimits`. */
export const LANCZOS_3: Filter = {
  support: 3,
  weigh(offset) {
    // Exact at whole offsets, so that a sample on the grid is copied.
    if (Number.isInteger(offset)) return Number(offset === 0);
    const angle = Math.PI * offset;
    return Math.abs(offset) < 3 ? (Math.sin(angle) / angle) * (Math.sin(angle / 3) / (angle / 3)) : 0;
  },
};
