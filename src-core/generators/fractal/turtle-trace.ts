import { InputError } from '../../runtime/errors';
import { formatCount } from './limits';
import { COSINE, SINE, type Walk } from './turtle';

/** Coordinates stay exact in floating point up to here. */
export const MAX_COORDINATE = 2 ** 50;
const MAX_VISITS = 100_000_000;
const VISITS_PER_CHECKPOINT = 2 ** 18;

/** The square that is drawn, by its bottom left cell and its side. */
export interface Viewport {
  x: number;
  y: number;
  side: number;
}

/** Calls `paint` for each painted cell in the viewport, indexed from the bottom row up. Call `checkTrace` first. */
export function trace(
  whole: Walk,
  viewport: Viewport,
  paint: (cell: number, colour: number, walked: number) => void,
  checkpoint: () => void,
): void {
  let visits = 0;
  traverse(whole, viewport, (walk, x, y, walked) => {
    if (++visits % VISITS_PER_CHECKPOINT === 0) checkpoint();
    if (walk.colour > 0) paint(y * viewport.side + x, walk.colour, walked);
    return true;
  });
}

/** Refuses a walk that would take too long to trace. It descends only into the parts that cross the viewport's edge. */
export function checkTrace(whole: Walk, viewport: Viewport, checkpoint: () => void): void {
  if (whole.visits === 0) return;
  if (![whole.left, whole.right, whole.bottom, whole.top].every((edge) => Math.abs(edge) <= MAX_COORDINATE)) {
    throw new InputError('The turtle walks over the limit of 2^50 cells from its start. Lower the depth, or zoom out.');
  }
  if (whole.visits <= MAX_VISITS) return;
  let visits = 1;
  let opened = 0;
  traverse(whole, viewport, (walk, _x, _y, _walked, inside) => {
    if (++opened % VISITS_PER_CHECKPOINT === 0) checkpoint();
    visits += inside ? walk.visits - 1 : walk.parts.length;
    checkVisits(visits);
    return !inside;
  });
}

export function checkVisits(visits: number): void {
  if (visits <= MAX_VISITS) return;
  throw new InputError(`This L-system takes more than the limit of ${formatCount(MAX_VISITS)} steps. Lower the depth.`);
}

/**
 * Traverses the walks as a bounding-volume hierarchy. It calls `onWalk` for each whose box touches the viewport, with
 * its position there, and descends into its parts if that returns true.
 */
function traverse(
  whole: Walk,
  viewport: Viewport,
  onWalk: (walk: Walk, x: number, y: number, walked: number, inside: boolean) => boolean,
): void {
  const { side } = viewport;

  function visit(walk: Walk, x: number, y: number, heading: number, walked: number): void {
    const cosine = COSINE[heading];
    const sine = SINE[heading];
    const x0 = x + cosine * walk.left - sine * walk.bottom;
    const x1 = x + cosine * walk.right - sine * walk.top;
    const y0 = y + sine * walk.left + cosine * walk.bottom;
    const y1 = y + sine * walk.right + cosine * walk.top;
    if ((x0 < 0 && x1 < 0) || (y0 < 0 && y1 < 0) || (x0 >= side && x1 >= side) || (y0 >= side && y1 >= side)) return;
    const inside = x0 >= 0 && x1 >= 0 && y0 >= 0 && y1 >= 0 && x0 < side && x1 < side && y0 < side && y1 < side;
    if (!onWalk(walk, x, y, walked, inside)) return;
    for (const part of walk.parts) {
      const across = cosine * part.x - sine * part.y;
      const up = sine * part.x + cosine * part.y;
      visit(part.walk, x + across, y + up, (heading + part.heading) & 3, walked + part.walked);
    }
  }
  if (whole.visits > 0) visit(whole, -viewport.x, -viewport.y, 0, 0);
}
