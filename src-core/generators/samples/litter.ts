import type { Point } from '../../numeric/box';
import { randomBetween, smoothStep, gradient, sampleBilinear, type Colour } from './fields';
import { fractalNoise } from './noise';
import { layStrand } from './scatter';
import type { Surface } from './surface';

const ENAMEL: Colour = [176, 42, 38];
const CREAM: Colour = [240, 230, 206];
const STEEL: Colour = [206, 206, 208];
const PAINT: Colour = [44, 122, 160];
const AUTUMN: Colour[] = [
  [104, 54, 30],
  [164, 82, 36],
  [192, 128, 48],
  [196, 168, 78],
];

/** A crown cap: a flat top with a printed ring and star, and a skirt of 21 flutes. */
export function dropBottleCap(surface: Surface, centre: Point, ground: number): void {
  surface.forEachInDisc(centre, 44, 0, (i, x, y) => {
    const distance = Math.hypot(x, y);
    const angle = Math.atan2(y, x);
    const flute = Math.cos(21 * angle);
    const rim = 38 + 1.6 * flute;
    const level = ground + 16 - 3 * smoothStep(25, 32, distance) - (7 - 2.4 * flute) * smoothStep(30, 39, distance);
    const cover = smoothStep(rim + 0.7, rim - 0.7, distance);
    surface.place(i, level, ENAMEL, 1 - (x + y) / 400, cover);
    const point = Math.abs(((((angle + 7) * 5) / (2 * Math.PI)) % 1) - 0.5) * ((2 * Math.PI) / 5);
    const star = smoothStep(0.6, -0.6, distance * Math.sin(point + 0.314) - 5);
    surface.paint(i, CREAM, 1, 0.92 * Math.max(star, smoothStep(1.7, 0.7, Math.abs(distance - 22))));
    surface.paint(i, STEEL, 1, cover * smoothStep(rim - 3.5, rim - 0.5, distance + flute));
    const glint = smoothStep(2.6, 0, Math.abs(distance - 29)) * smoothStep(0.55, 1, -(x + y) / (Math.SQRT2 * 29));
    surface.paint(i, CREAM, 1.06, 0.8 * glint);
  });
}

/** A toothed autumn leaf that curls up from its midrib. */
export function dropLeaf(surface: Surface, centre: Point, ground: number): void {
  const halfLength = 104;
  const angle = -0.75;
  const size = { width: 256, height: 256 };
  const blotches = fractalNoise(size, surface.random, { scale: 36, octaves: 5, gain: 0.72 });
  surface.forEachInDisc(centre, halfLength + 6, angle, (i, along, across) => {
    const t = (along / halfLength + 1) / 2;
    if (t <= 0 || t >= 1) return;
    const side = across - 30 * t * (1 - t);
    const offset = Math.abs(side);
    const rib = ((along - 0.85 * offset + (side > 0 ? 400 : 409)) / 22) % 1;
    const blotch = sampleBilinear(blotches, size, along, across);
    const halfWidth = 56 * Math.sin(Math.PI * t ** 0.72) * (1 - 0.25 * t) * (1.03 - 0.08 * ((2 * rib) % 1));
    const vein = Math.max(smoothStep(2.2 - t, 0.4, offset), 0.6 * smoothStep(0.07, 0.01, Math.min(rib, 1 - rib)));
    const level = ground + 3 + 0.004 * offset ** 2 + 9 * t ** 3 + 1.1 * Math.sin(Math.PI * rib) + 0.8 * blotch;
    const cover = smoothStep(0.7, -0.7, offset - halfWidth);
    const tone = 0.78 - 0.25 * t + 0.15 * blotch - 0.35 * smoothStep(-16, 2, offset - halfWidth);
    surface.place(i, level, gradient(AUTUMN, tone), 1 - 0.4 * smoothStep(1.9, 2.4, -blotch), cover);
    surface.paint(i, AUTUMN[3], 0.95, 0.7 * vein * cover);
  });
  const from = { x: centre.x - (halfLength - 3) * Math.cos(angle), y: centre.y - (halfLength - 3) * Math.sin(angle) };
  const stalk = { from, angle: angle + Math.PI + 0.15, length: 46, radius: 2, curl: -0.5, colour: AUTUMN[0] };
  layStrand(surface, { ...stalk, levels: [ground + 3, ground + 5] });
}

/** A splash and its droplets, as metaballs: each drop adds to one potential, so those that touch merge. */
export function spillPaint(surface: Surface, centre: Point): void {
  const { random, relief } = surface;
  const drops = Array.from({ length: 30 }, (_, drop) => {
    const angle = 7 * random.unit();
    const distance = 6 + 2.7 * drop;
    const radius = randomBetween(random, 0.6, 1.2) * (2.2 + 22 * Math.exp(-drop / 6));
    return { x: 1.2 * distance * Math.cos(angle), y: 0.8 * distance * Math.sin(angle), radius };
  });
  surface.forEachInDisc(centre, 112, 0, (i, x, y) => {
    let potential = 0;
    for (const drop of drops) potential += (drop.radius ** 2 / ((x - drop.x) ** 2 + (y - drop.y) ** 2 + 0.1)) ** 1.5;
    const cover = smoothStep(0.88, 1.08, potential);
    // The wood's own light and dark show through the thin coat.
    surface.paint(i, PAINT, 0.62 + surface.colours[3 * i + 1] / 330, 0.93 * cover);
    relief[i] += 0.9 * smoothStep(0.9, 1.6, potential);
  });
}
