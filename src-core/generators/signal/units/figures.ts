// Everyday masks. They are counted across the picture and not sized in cells, so they tile and look alike at any size.
import { wrap } from '../../../numeric/edges';
import { hashUnit } from '../../../numeric/random';
import type { Unit } from '../context';

const saturate = (value: number) => Math.min(1, Math.max(0, value));

interface Face {
  /** The width of a joint and of the slope beside it, as parts of a piece's height. */
  joint: number;
  bevel: number;
  /** How much darker than white a piece may be. */
  variety: number;
}

/** The value at `distance` from the middle of a joint. A slope is at least a cell wide, which smooths its edge. */
function faceAt(distance: number, pieceHeight: number, tone: number, { joint, bevel, variety }: Face): number {
  const slope = Math.max(1, bevel * pieceHeight);
  return (1 - variety * tone) * saturate((distance - (joint * pieceHeight) / 2 + 0.5) / slope);
}

export const bricks: Unit<Face & { columns: number; rows: number; stagger: number }> = (wiring, settings) => {
  const { context, output, seed } = wiring;
  const { columns, rows, stagger } = settings;
  const { width, height } = context.grid;
  const [length, course] = [width / columns, height / rows];
  const inside = (place: number) => 0.5 - Math.abs(place - Math.floor(place) - 0.5);
  return () =>
    context.eachRow((start, y) => {
      const v = (y + 0.5) / course;
      const row = Math.floor(v);
      for (let x = 0; x < width; x++) {
        const u = (x + 0.5) / length + stagger * (row % 2);
        const distance = Math.min(length * inside(u), course * inside(v));
        output[start + x] = faceAt(
          distance,
          Math.min(length, course),
          hashUnit(seed, Math.floor(u) % columns, row),
          settings,
        );
      }
    });
};

/** How many sites each way can be a cell's nearest, or share an edge with that. */
const REACH = 2;
const SITES = (2 * REACH + 1) ** 2;

export const voronoi: Unit<Face & { columns: number; irregularity: number }> = (wiring, settings) => {
  const { context, output, seed } = wiring;
  const { columns, irregularity } = settings;
  const { width, height } = context.grid;
  const rows = Math.max(1, Math.round((columns * height) / width));
  const [across, down] = [width / columns, height / rows];
  const [xs, ys, tones] = [0, 1, 2].map(() => new Float64Array(SITES));

  function placeSitesAround(column: number, row: number): void {
    for (let i = 0, v = row - REACH; v <= row + REACH; v++) {
      for (let u = column - REACH; u <= column + REACH; u++, i++) {
        const random = (which: number) => hashUnit(seed, wrap(u, columns), wrap(v, rows), which);
        xs[i] = across * (u + 0.5 + irregularity * (random(0) - 0.5));
        ys[i] = down * (v + 0.5 + irregularity * (random(1) - 0.5));
        tones[i] = random(2);
      }
    }
  }

  const squared = new Float64Array(SITES);
  function valueAt(x: number, y: number): number {
    let own = 0;
    for (let i = 0; i < SITES; i++) {
      squared[i] = (xs[i] - x) ** 2 + (ys[i] - y) ** 2;
      if (squared[i] < squared[own]) own = i;
    }
    // The squared distance to the nearest bisector, which keeps joints as wide at the corners as along the edges.
    let nearest = Infinity;
    for (let i = 0; i < SITES; i++) {
      const apart = (xs[i] - xs[own]) ** 2 + (ys[i] - ys[own]) ** 2;
      if (apart > 0) nearest = Math.min(nearest, (squared[i] - squared[own]) ** 2 / (4 * apart));
    }
    return faceAt(Math.sqrt(nearest), Math.min(across, down), tones[own], settings);
  }

  return () =>
    context.eachRow((start, y) => {
      for (let x = 0, placed = -1; x < width; x++) {
        const column = Math.floor((x + 0.5) / across);
        if (column !== placed) placeSitesAround((placed = column), Math.floor((y + 0.5) / down));
        output[start + x] = valueAt(x + 0.5, y + 0.5);
      }
    });
};

interface Scratches {
  count: number;
  /** The longest, as a part of the picture's width. */
  length: number;
  thickness: number;
  angle: number;
  scatter: number;
  bend: number;
}

export const scratches: Unit<Scratches> = ({ context, output, seed }, settings) => {
  const { width, height, wrapsAcross, wrapsDown } = context.grid;

  function dab(x: number, y: number, radius: number, strength: number): void {
    for (let v = Math.ceil(y - radius - 0.5); v < y + radius + 0.5; v++) {
      for (let u = Math.ceil(x - radius - 0.5); u < x + radius + 0.5; u++) {
        if ((!wrapsAcross && (u < 0 || u >= width)) || (!wrapsDown && (v < 0 || v >= height))) continue;
        const at = wrap(v, height) * width + wrap(u, width);
        output[at] = Math.max(output[at], strength * saturate(radius + 0.5 - Math.sqrt((u - x) ** 2 + (v - y) ** 2)));
      }
    }
  }

  return () => {
    output.fill(0);
    for (let i = 0; i < settings.count; i++) {
      context.checkpoint();
      const random = (which: number) => hashUnit(seed, i, which);
      // Most are short and faint.
      const length = settings.length * width * (0.1 + 0.9 * random(0) ** 2);
      const strength = 0.35 + 0.65 * random(1);
      const heading = Math.PI * (settings.angle / 180 + settings.scatter * (random(2) - 0.5));
      const turn = 4 * settings.bend * (random(3) - 0.5);
      const steps = Math.ceil(2 * length);
      for (let step = 0, x = width * random(4), y = height * random(5); step < steps; step++) {
        const t = (step + 0.5) / steps;
        const taper = Math.sqrt(4 * t * (1 - t));
        dab(x, y, (settings.thickness / 2) * strength * taper, strength * taper);
        x += Math.cos(heading + turn * (t - 0.5)) / 2;
        y += Math.sin(heading + turn * (t - 0.5)) / 2;
      }
    }
  };
};
