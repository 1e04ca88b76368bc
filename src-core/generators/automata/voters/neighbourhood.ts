import type { Point } from '../../../numeric/box';

export type Border = 'reflect' | 'wrap';
export type Update = 'asynchronous' | 'synchronous';

interface NeighbourhoodShape {
  shape: 'round' | 'square' | 'gaussian';
  /** At least 1. Round, 1 gives the four nearest cells and 1.5 the eight. A Gaussian's deviation is half of it. */
  radius: number;
  /** Length over width. The area stays the same. */
  stretch?: number;
  /** Of the long axis, in degrees anticlockwise from the horizontal. */
  direction?: number;
}

/** The cells that a cell may copy. */
export interface Neighbourhood {
  /** Pairs of x and y. Each is equally likely, so an offset is listed as often as its weight asks. */
  offsets: Int16Array;
  /**
   * Whether it is symmetric about both axes. If not, reflecting at a border would change its direction, so a vote that
   * falls beyond the border is dropped.
   */
  mirrors: boolean;
}

/** Where a Gaussian is truncated, in radii. */
const GAUSSIAN_CUTOFF = 1.75;
// So that rounding in a sine cannot decide about a cell that lies exactly on the outline.
const EPSILON = 1e-9;

export function createNeighbourhood(outline: NeighbourhoodShape): Neighbourhood {
  const { shape, radius, stretch = 1, direction = 0 } = outline;
  const weightAt = weightFunction(outline);
  const extent = Math.ceil(GAUSSIAN_CUTOFF * radius * Math.sqrt(stretch));
  // A thin shape may hold no cell off its axis, or none at all. Listing the four nearest once keeps all connected.
  const thin = radius < Math.sqrt(stretch);
  const copies = Math.ceil(shape === 'gaussian' ? Math.max(32, 512 / radius ** 2) : thin ? stretch : 1);
  const offsets: number[] = [];
  for (let y = -extent; y <= extent; y++) {
    for (let x = -extent; x <= extent; x++) {
      const taxicab = Math.abs(x) + Math.abs(y);
      const count = taxicab === 0 ? 0 : Math.max(Math.round(copies * weightAt(x, y)), Number(taxicab === 1));
      for (let copy = 0; copy < count; copy++) offsets.push(x, y);
    }
  }
  return { offsets: Int16Array.from(offsets), mirrors: direction % 90 === 0 || (stretch === 1 && shape !== 'square') };
}

/** A neighbourhood of these offsets and their opposites. */
export function neighbourhoodOf(offsets: Point[]): Neighbourhood {
  return { offsets: Int16Array.from(offsets.flatMap(({ x, y }) => [x, y, -x, -y])), mirrors: false };
}

function weightFunction({
  shape,
  radius,
  stretch = 1,
  direction = 0,
}: NeighbourhoodShape): (x: number, y: number) => number {
  const [cos, sin] = [Math.cos((direction * Math.PI) / 180), Math.sin((direction * Math.PI) / 180)];
  const [length, width] = [radius * Math.sqrt(stretch), radius / Math.sqrt(stretch)];
  return (x, y) => {
    const along = (x * cos - y * sin) / length;
    const across = (x * sin + y * cos) / width;
    if (shape === 'square') return Number(Math.max(Math.abs(along), Math.abs(across)) <= 1 + EPSILON);
    const squared = along * along + across * across;
    if (shape === 'round') return Number(squared <= 1 + EPSILON);
    return squared <= GAUSSIAN_CUTOFF ** 2 ? Math.exp(-2 * squared) : 0;
  };
}
