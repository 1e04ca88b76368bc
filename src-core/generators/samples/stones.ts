import type { Point } from '../../numeric/box';
import { randomBetween, smoothStep, gradient, type Colour } from './fields';
import { dropPebble } from './scatter';
import type { Surface } from './surface';

const ROCK: Colour[] = [
  [112, 115, 118],
  [140, 139, 135],
  [132, 124, 113],
  [166, 158, 144],
  [160, 141, 116],
  [180, 170, 152],
];
const SOIL: Colour = [92, 80, 64];
const RUST: Colour = [150, 112, 72];
const LICHEN: Colour = [196, 196, 174];

/** Stones are this much wider than tall. */
const SQUASH = 1.25;
/** Over how many pixels a corner is rounded. */
const ROUNDING = 4.2;

interface Site extends Point {
  radius: number;
}

/** The height of a flat face above a stone's centre is `level + across * x + down * y`. */
interface Facet {
  level: number;
  across: number;
  down: number;
}

/** Weathered cobbles of mixed sizes, with grit in their joints. */
export function layStones(surface: Surface): void {
  const grain = surface.noise({ scale: 2.5, octaves: 2, gain: 1.2 });
  const rough = surface.noise({ scale: 26, octaves: 5, gain: 0.56 });
  const blotches = surface.noise({ scale: 30, octaves: 5, gain: 0.75 });
  const growth = surface.noise({ scale: 36, octaves: 5, gain: 0.7 });
  const strata = surface.noise({ scale: 34, stretch: 1.6, octaves: 5, gain: 0.48 });
  const [bendX, bendY] = [0, 1].map(() => surface.noise({ scale: 34, octaves: 4, gain: 0.42 }));
  surface.forEachPixel((i) => {
    surface.relief[i] = 2 + 0.7 * blotches[i] + 0.45 * grain[i];
    surface.paint(i, SOIL, 1 + 0.13 * grain[i] + 0.1 * rough[i]);
  });

  const sites = scatterSites(surface);
  for (const site of sites) {
    const { random } = surface;
    const edges = powerCellEdges(site, sites, surface);
    const faces = topFacets(surface, site.radius);
    const colour = gradient(ROCK, random.unit());
    const joint = randomBetween(random, 0.6, 2);
    const speckle = randomBetween(random, 0.02, 0.065);
    const flaking = randomBetween(random, 0.2, 1.3);
    const rusty = randomBetween(random, 0, 0.45);
    const overgrown = randomBetween(random, 1, 2.6);
    surface.forEachInDisc(site, 2 * site.radius + 12, 0, (i, dx, dy) => {
      const inset = insideDistance(edges, dx + 2.3 * bendX[i], SQUASH * dy + 2.3 * bendY[i]) - joint;
      if (inset <= 0) return;
      let top = Infinity;
      for (const { level, across, down } of faces) top = Math.min(top, level + across * dx + down * dy);
      const layer = 1.1 * strata[i] + 9;
      const flake = Math.floor(layer) + smoothStep(0.8, 1, layer % 1) - 9;
      const shoulder = Math.sqrt(1 - Math.exp(-inset / 6));
      const level = 1 + shoulder * (Math.max(5, top) + 0.85 * rough[i] + flaking * flake) + 0.11 * grain[i];
      const before = surface.relief[i];
      surface.place(
        i,
        level,
        colour,
        1 + 0.065 * blotches[i] + speckle * grain[i] + 0.035 * flake,
        smoothStep(0, 1, inset),
      );
      if (level < before) return;
      surface.paint(i, RUST, 1 + speckle * grain[i], rusty * smoothStep(0, -2, growth[i]));
      surface.paint(i, LICHEN, 1, 0.5 * smoothStep(overgrown, overgrown + 0.25, growth[i] + 0.3 * grain[i]));
      surface.paint(i, SOIL, 1, 0.6 * smoothStep(6, 0, inset + 1.5 * blotches[i]));
    });
  }

  for (let i = 0; i < 5000; i++) {
    const at = surface.randomPoint();
    const level = surface.relief[surface.indexOf(at.x, at.y)];
    if (level < 3.4) dropPebble(surface, at, 1.4 + 4 * surface.random.unit() ** 3, level + 0.4, 0.9);
  }
}

/** Dart throwing with a shrinking radius: large stones go down first, and smaller ones fill the gaps. */
function scatterSites(surface: Surface): Site[] {
  const sites: Site[] = [];
  for (let attempt = 0; attempt < 2400; attempt++) {
    const site = {
      ...surface.randomPoint(),
      radius: 15 + 33 * Math.exp(-attempt / 170) * randomBetween(surface.random, 0.6, 1),
    };
    const isClear = (other: Site) => offsetOf(site, other, surface).distance > site.radius + other.radius;
    if (sites.every(isClear)) sites.push(site);
  }
  return sites;
}

/** The shortest way from one site to another, around the edges if need be, before squashing. */
function offsetOf(from: Point, to: Point, { width, height }: Surface) {
  const x = to.x - from.x - width * Math.round((to.x - from.x) / width);
  const y = SQUASH * (to.y - from.y - height * Math.round((to.y - from.y) / height));
  return { x, y, distance: Math.sqrt(x * x + y * y) };
}

/** The sides of the site's cell in a power diagram, as planes whose height is the distance inside. */
function powerCellEdges(site: Site, sites: Site[], surface: Surface): Facet[] {
  return sites
    .filter((other) => other !== site)
    .map((other) => {
      const { x, y, distance } = offsetOf(site, other, surface);
      const level = (distance ** 2 + site.radius ** 2 - other.radius ** 2) / (2 * distance);
      return { level, across: -x / distance, down: -y / distance };
    })
    .sort((a, b) => a.level - b.level)
    .slice(0, 11);
}

/** A soft minimum (log-sum-exp) of the distances to the edges, which rounds the corners. */
function insideDistance(edges: Facet[], x: number, y: number): number {
  let sum = 0;
  for (const { level, across, down } of edges) {
    const distance = level + across * x + down * y;
    if (distance <= 0) return 0;
    if (distance < 10 * ROUNDING) sum += Math.exp(-distance / ROUNDING);
  }
  return -ROUNDING * Math.log(sum + 1e-4);
}

/** A nearly level top, and steeper faces that cut into it from all sides. */
function topFacets({ random }: Surface, radius: number): Facet[] {
  const top = 7 + radius * randomBetween(random, 0.2, 0.3);
  return Array.from({ length: 8 }, (_, face) => {
    const angle = face + 2 * random.unit();
    const slope = face === 0 ? 0.08 : randomBetween(random, 0.15, 0.5);
    const level = face === 0 ? top : top + slope * radius * randomBetween(random, 0.3, 0.85);
    return { level, across: slope * Math.cos(angle), down: slope * Math.sin(angle) };
  });
}
