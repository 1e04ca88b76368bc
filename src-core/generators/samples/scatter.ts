import type { Point } from '../../numeric/box';
import { hashUnit } from '../../numeric/random';
import { randomBetween, smoothStep, gradient, type Colour } from './fields';
import type { Surface } from './surface';

const PEBBLE_COLOURS: Colour[] = [
  [84, 80, 78],
  [134, 112, 90],
  [140, 134, 126],
  [172, 150, 120],
  [206, 198, 184],
];

/** A lopsided pebble, half sunk in ground whose height is `level`. */
export function dropPebble(surface: Surface, centre: Point, radius: number, level: number, brightness = 1): void {
  const { random } = surface;
  const colour = gradient(PEBBLE_COLOURS, random.unit());
  const narrowing = randomBetween(random, 1, 1.6);
  const taper = randomBetween(random, -0.3, 0.3);
  const skew = randomBetween(random, -0.3, 0.3);
  surface.forEachInDisc(centre, 1.3 * radius + 1, 7 * random.unit(), (i, along, across) => {
    const u = along / radius;
    const v = (across / radius) * narrowing * (1 + taper * u) + skew * u * u;
    const inside = 1 - u * u - v * v;
    if (inside <= 0) return;
    const speckle = brightness * (0.92 + 0.16 * hashUnit(1, i));
    surface.place(i, level + 0.65 * radius * Math.sqrt(inside), colour, speckle, smoothStep(0, 1.6 / radius, inside));
  });
}

interface Strand {
  from: Point;
  angle: number;
  length: number;
  radius: number;
  /** How far it turns over its length, in radians. */
  curl: number;
  /** The heights of its two ends. */
  levels: [number, number];
  colour: Colour;
}

/** A round, curved stalk, such as a twig or a pine needle. */
export function layStrand(surface: Surface, { from, angle, length, radius, curl, levels, colour }: Strand): void {
  let { x, y } = from;
  for (let step = 0; step < length; step++) {
    const t = step / length;
    const level = levels[0] + t * (levels[1] - levels[0]);
    surface.forEachInDisc({ x, y }, radius + 1, angle + curl * t, (i, along, across) => {
      if (Math.abs(along) > 0.7) return;
      const offset = Math.abs(across);
      surface.place(
        i,
        level - (offset * offset) / (2 * radius),
        colour,
        1,
        smoothStep(radius + 0.6, radius - 0.6, offset),
      );
    });
    x += Math.cos(angle + curl * t);
    y += Math.sin(angle + curl * t);
  }
}
