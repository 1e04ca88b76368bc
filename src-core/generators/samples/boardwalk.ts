import type { Point } from '../../numeric/box';
import { hashUnit } from '../../numeric/random';
import { randomBetween, smoothStep, fraction, gradient, sampleBilinear, type Colour } from './fields';
import { dropBottleCap, dropLeaf, spillPaint } from './litter';
import { laySand } from './sand';
import type { Surface } from './surface';

const WOOD: Colour[] = [
  [128, 104, 82],
  [152, 126, 98],
  [150, 134, 114],
  [172, 154, 130],
];
const BLEACHED: Colour = [178, 172, 162];
const HEARTWOOD: Colour = [84, 58, 40];
const IRON: Colour = [74, 66, 62];
const UNDERSIDE: Colour = [78, 62, 48];

/** The planks are turned by this angle, as in a photo that was taken by hand. */
const TILT = -0.11;
const [COS, SIN] = [Math.cos(TILT), Math.sin(TILT)];
const PLANK_WIDTH = 112;
/** Along the planks: where they end in the sand, and where the joists run under them. */
const END = 830;
const JOISTS = [90, 440, 790];
const DECK_LEVEL = 11;
const NOISE_SIZE = { width: 1024, height: 256 };

/** Where the bottle cap lies, with a radius that takes in its shadow. */
export const BOTTLE_CAP = { x: 640, y: 262, radius: 62 };

/** The end of a boardwalk on a beach, with a bottle cap, a leaf and spilt paint to heal away. */
export function buildBoardwalk(surface: Surface): void {
  laySand(surface, END - 480);
  layPlanks(surface);
  spillPaint(surface, { x: 250, y: 215 });
  dropLeaf(surface, { x: 400, y: 590 }, DECK_LEVEL + 3);
  dropBottleCap(surface, { x: BOTTLE_CAP.x - 6, y: BOTTLE_CAP.y - 6 }, DECK_LEVEL);
}

function layPlanks(surface: Surface): void {
  const fibres = surface.noise({ scale: 70, stretch: 16, octaves: 3, gain: 0.95 }, NOISE_SIZE);
  const figure = surface.noise({ scale: 240, stretch: 5, octaves: 4, gain: 0.36 }, NOISE_SIZE);
  const weather = surface.noise({ scale: 150, stretch: 3.5, octaves: 6, gain: 0.72 }, NOISE_SIZE);
  const splits = surface.noise({ scale: 150, stretch: 40, octaves: 2, gain: 0.4 }, NOISE_SIZE);
  const drifts = surface.noise({ scale: 110, stretch: 1.5, octaves: 3, gain: 0.6 });
  const planks = Array.from({ length: 10 }, () => cutPlank(surface));
  const { relief } = surface;
  surface.forEachPixel((i, x, y) => {
    const along = x * COS + y * SIN;
    const down = y * COS - x * SIN + 30;
    const plank = planks[Math.floor(down / PLANK_WIDTH)];
    const across = (fraction(down / PLANK_WIDTH) - 0.5) * PLANK_WIDTH;
    if (along > plank.end) return;
    const u = along + plank.shift.x;
    const v = across + plank.shift.y;
    const fibre = sampleBilinear(fibres, NOISE_SIZE, u, v);
    const worn = sampleBilinear(weather, NOISE_SIZE, u, v);
    const inset = Math.min(PLANK_WIDTH / 2 - 2.2 - Math.abs(across) + 0.4 * worn, plank.end - 2 - along + 0.5 * fibre);
    const nearEnd = smoothStep(END - 330, END + 60, along);
    // Blown sand fills the gaps first, and then lies on the wood.
    const blown = nearEnd * (3.1 + 0.7 * drifts[i]) - 2;
    const cover = smoothStep(0, 1.2, inset);
    if (cover < 1) {
      const open = smoothStep(-0.2, -1.3, blown) * smoothStep(0, 25, plank.end - along);
      relief[i] += 3 * smoothStep(0, 25, plank.end - along) - 4 * open;
      surface.paint(i, UNDERSIDE, 1, open);
      if (cover === 0) return;
    }

    const knot = Math.sqrt(((along - plank.knot.x) / 1.7) ** 2 + (across - plank.knot.y) ** 2);
    const age = Math.sqrt((across - plank.pith) ** 2 + (30 + 9 * sampleBilinear(figure, NOISE_SIZE, u, v)) ** 2);
    const ring = fraction(age / plank.ringWidth + 130 / (18 + knot) + 0.06 * fibre);
    const latewood = smoothStep(0.35, 0.88, ring) * smoothStep(1, 0.88, ring);
    const split = smoothStep(
      2.1,
      2.7,
      sampleBilinear(splits, NOISE_SIZE, u, v) + 0.7 * smoothStep(END - 130, END, along),
    );
    const nail = nailDistance(along + plank.nailShift, across);
    const grain = hashUnit(4, i);
    const top = plank.level + 0.14 * fibre + 0.3 * latewood - 2.2 * split - 1.2 * smoothStep(6, 4, nail);
    relief[i] += cover * (top - 3 * smoothStep(4, 0, inset) - relief[i]);

    const bare =
      cover * smoothStep(-0.5, 0.5, 0.75 - blown + 1.1 * (grain - 0.5) + 0.12 * fibre - 0.3 * smoothStep(14, 0, inset));
    const brightness = 1.03 + 0.05 * fibre + 0.03 * worn + 0.06 * (grain - 0.5);
    surface.paint(i, plank.colour, brightness, bare);
    surface.paint(i, BLEACHED, brightness, 0.55 * bare * smoothStep(-0.8, 2, worn));
    const stain =
      0.34 * latewood + 0.65 * smoothStep(14, 6, knot) + 0.4 * smoothStep(17, 3, nail) + 0.25 * smoothStep(9, 0, inset);
    surface.paint(i, HEARTWOOD, brightness, bare * Math.min(1, stain));
    surface.paint(i, UNDERSIDE, 1, 0.7 * bare * split);
    surface.paint(i, IRON, brightness, bare * smoothStep(5, 4, nail));
  });
}

function cutPlank(surface: Surface) {
  const { random } = surface;
  const knot: Point = { x: randomBetween(random, -200, END), y: randomBetween(random, -36, 36) };
  return {
    knot,
    shift: surface.randomPoint(),
    colour: gradient(WOOD, random.unit()),
    end: END + randomBetween(random, -12, 18),
    level: DECK_LEVEL + randomBetween(random, -0.8, 0.4),
    /** Where the middle of the trunk lay, across the plank. */
    pith: randomBetween(random, -50, 50),
    ringWidth: randomBetween(random, 4.5, 8),
    nailShift: randomBetween(random, -4, 4),
  };
}

function nailDistance(along: number, across: number): number {
  let nearest = Infinity;
  for (const joist of JOISTS) nearest = Math.min(nearest, Math.abs(along - joist));
  return Math.sqrt(nearest ** 2 + (Math.abs(across) - 29) ** 2);
}
