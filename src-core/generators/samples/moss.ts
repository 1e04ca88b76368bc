import type { Point } from '../../numeric/box';
import { randomBetween, smoothStep, gradient, type Colour } from './fields';
import { layStrand } from './scatter';
import type { Surface } from './surface';

const GREENS: Colour[] = [
  [42, 58, 30],
  [66, 90, 38],
  [100, 122, 48],
  [134, 148, 60],
  [170, 174, 88],
];
const WITHERED: Colour[] = [
  [74, 58, 32],
  [128, 104, 48],
  [168, 140, 78],
];
const PEAT: Colour = [40, 42, 22];

/** Cushions of star-shaped shoots, with a few fallen needles. */
export function growMoss(surface: Surface): void {
  const { random, relief } = surface;
  const vigour = surface.noise({ scale: 52, octaves: 4, gain: 0.7 });
  const drought = surface.noise({ scale: 40, octaves: 4, gain: 0.75 });
  const swell = surface.noise({ scale: 56, octaves: 4, gain: 0.5 });
  for (let cushion = 0; cushion < 620; cushion++) {
    const radius = 11 + 26 * random.unit() ** 2;
    surface.forEachInDisc(surface.randomPoint(), radius, 0, (i, x, y) => {
      relief[i] = Math.max(relief[i], (5 + 0.3 * radius) * (1 - (x * x + y * y) / radius ** 2));
    });
  }
  const rise = relief.slice();
  surface.forEachPixel((i) => {
    relief[i] += 2.4 * swell[i];
    surface.paint(i, gradient([PEAT, GREENS[1]], rise[i] / 12));
  });

  const ground = relief.slice();
  for (let shoot = 0; shoot < 24_000; shoot++) {
    const at = surface.randomPoint();
    const i = surface.indexOf(at.x, at.y);
    const lift = random.unit();
    const tone = 0.06 + 0.028 * rise[i] + 0.085 * vigour[i] + 0.36 * lift;
    const withered = random.unit() < 0.02 + 0.6 * smoothStep(0.6, 2.4, drought[i]);
    growShoot(surface, at, ground[i] + 1.5 + 3 * lift, gradient(withered ? WITHERED : GREENS, tone));
  }

  for (let needle = 0; needle < 26; needle++) {
    const from = surface.randomPoint();
    const level = ground[surface.indexOf(from.x, from.y)] + 5.5;
    const shape = {
      angle: 7 * random.unit(),
      length: randomBetween(random, 16, 38),
      curl: randomBetween(random, -0.6, 0.6),
    };
    const colour = gradient(WITHERED, randomBetween(random, 0.3, 1));
    layStrand(surface, { ...shape, from, radius: 0.8, levels: [level, level - 1], colour });
  }
}

/** Seen from above: a rosette of narrow leaves around a pale bud. */
function growShoot(surface: Surface, { x, y }: Point, level: number, colour: Colour): void {
  const { random } = surface;
  const leaves = 5 + random.below(3);
  const size = randomBetween(random, 2.2, 5);
  const turn = 7 * random.unit();
  for (let leaf = 0; leaf < leaves; leaf++) {
    const angle = turn + (2 * Math.PI * (leaf + 0.6 * random.unit())) / leaves;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let step = 0.5; step < size; step += 0.8) {
      const t = step / size;
      surface.place(surface.indexOf(x + cos * step, y + sin * step), level - t, colour, 1.15 - 0.2 * t, 0.9 - 0.45 * t);
    }
  }
}
