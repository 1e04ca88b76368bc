import { randomBetween, smoothStep, gradient, type Colour } from './fields';
import type { Surface } from './surface';

const CLAY: Colour[] = [
  [104, 66, 58],
  [132, 74, 60],
  [148, 84, 64],
  [158, 96, 72],
  [174, 120, 92],
];
const FRESH_CLAY: Colour = [180, 118, 86];
const SOOT: Colour = [70, 54, 52];
const LIME: Colour = [208, 194, 176];
const MORTAR: Colour = [182, 172, 154];

const COURSES = 12;
const BRICKS_PER_COURSE = 4;

/** An old wall in running bond, chipped, sooty and stained with lime. */
export function layBricks(surface: Surface): void {
  const { random } = surface;
  const grain = surface.noise({ scale: 2.5, octaves: 2, gain: 1.1 });
  const wear = surface.noise({ scale: 15, octaves: 4, gain: 0.55 });
  const creases = surface.noise({ scale: 26, stretch: 2.5, octaves: 4, gain: 0.7 });
  const firing = surface.noise({ scale: 40, stretch: 1.5, octaves: 5, gain: 0.7 });
  const pores = surface.noise({ scale: 4.5, stretch: 1.4, octaves: 2 });
  const bloom = surface.noise({ scale: 70, stretch: 0.7, octaves: 6, gain: 0.75 });
  surface.forEachPixel((i) => {
    surface.relief[i] = 2 + 0.5 * firing[i] + 0.3 * creases[i] + 0.3 * grain[i];
    surface.paint(i, MORTAR, 1 + 0.06 * grain[i] + 0.07 * bloom[i]);
  });

  const [length, rise] = [surface.width / BRICKS_PER_COURSE, surface.height / COURSES];
  for (let brick = 0; brick < COURSES * BRICKS_PER_COURSE; brick++) {
    const course = Math.floor(brick / BRICKS_PER_COURSE);
    const centre = {
      x: (brick + course / 2 + 0.25) * length + randomBetween(random, -2, 2),
      y: (course + 0.5) * rise + randomBetween(random, -0.7, 0.7),
    };
    const halfLength = length / 2 - randomBetween(random, 2, 3.4);
    const halfRise = rise / 2 - randomBetween(random, 2, 3);
    const colour = gradient(CLAY, (random.unit() + random.unit()) * 0.7 - 0.2);
    const face = randomBetween(random, 6, 8);
    const tilt = randomBetween(random, -0.012, 0.012);
    const scorch = randomBetween(random, -1, 1);
    // Each brick reads its own part of the noise, so that no stain runs on into its neighbour.
    const shift = surface.randomPoint();
    surface.forEachInDisc(centre, length / 2 + 4, randomBetween(random, -0.01, 0.01), (i, along, across) => {
      if (Math.abs(across) > rise / 2) return;
      const own = surface.indexOf(shift.x + (i % surface.width), shift.y + i / surface.width);
      const inset = insideDistance(halfLength - Math.abs(along), halfRise - Math.abs(across)) + 0.55 * wear[own];
      if (inset <= 0) return;
      const chip = smoothStep(0, 0.5, -wear[own] - 0.35 - 0.13 * inset);
      const pit = smoothStep(1.7, 2.6, pores[own] + 0.35 * firing[own]);
      const texture = 0.36 * creases[own] + 0.13 * grain[i] - 1.7 * chip - 1.3 * pit;
      const level = 2 + (face - 2 + tilt * along) * Math.sqrt(smoothStep(0, 4, inset)) + texture;
      const cover = smoothStep(0, 1.2, inset);
      const brightness = 1 + 0.045 * grain[i] + 0.04 * creases[own] - 0.25 * pit;
      surface.place(i, level, colour, brightness, cover);
      surface.paint(i, SOOT, brightness, 0.6 * cover * smoothStep(-0.4, 2.8, firing[own] + (scorch * along) / 45));
      surface.paint(i, FRESH_CLAY, brightness, cover * (0.45 * chip + 0.4 * smoothStep(0, -2.5, firing[own])));
      surface.paint(
        i,
        LIME,
        1,
        0.45 * cover * smoothStep(0.5, 3.2, bloom[i] + 0.45 * grain[i] + smoothStep(5, 0, inset)),
      );
    });
  }
}

/** The distance inside a rectangle with rounded corners, from the distances to its nearest end and side. */
function insideDistance(fromEnd: number, fromSide: number): number {
  const radius = 4;
  if (fromEnd > radius || fromSide > radius) return Math.min(fromEnd, fromSide);
  return radius - Math.hypot(radius - fromEnd, radius - fromSide);
}
