import type { Box, Point, Size } from '../../numeric/box';
import { wrap } from '../../numeric/edges';
import { Random } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import type { Colour, Field } from './fields';
import { fractalNoise, type NoiseShape } from './noise';

/** A height field under construction: heights in pixels, and unlit RGB colours from 0 to 255. */
export class Surface implements Size {
  readonly width: number;
  readonly height: number;
  readonly relief: Field;
  readonly colours: Float32Array;
  readonly random: Random;

  constructor(
    { width, height }: Size,
    seed: number,
    readonly work: Work,
  ) {
    this.width = width;
    this.height = height;
    this.relief = new Float32Array(width * height);
    this.colours = new Float32Array(3 * width * height);
    this.random = new Random(seed);
  }

  noise(shape: NoiseShape, size: Size = this): Field {
    this.work.checkpoint();
    return fractalNoise(size, this.random, shape);
  }

  randomPoint(): Point {
    return { x: this.width * this.random.unit(), y: this.height * this.random.unit() };
  }

  indexOf(x: number, y: number): number {
    return wrap(Math.floor(y), this.height) * this.width + wrap(Math.floor(x), this.width);
  }

  forEachPixel(visit: (i: number, x: number, y: number) => void): void {
    this.forEachInBox({ x: 0, y: 0, width: this.width, height: this.height }, visit);
  }

  /** Visits a box, which may hang over the edges: `x` and `y` run on, while the index wraps. */
  forEachInBox(box: Box, visit: (i: number, x: number, y: number) => void): void {
    for (let y = box.y; y < box.y + box.height; y++) {
      if (y % 32 === 0) this.work.checkpoint();
      const row = wrap(y, this.height) * this.width;
      for (let x = box.x; x < box.x + box.width; x++) visit(row + wrap(x, this.width), x, y);
    }
  }

  /** Visits the pixels within `radius` of a point, giving their offsets in a frame that is rotated by `angle`. */
  forEachInDisc(
    centre: Point,
    radius: number,
    angle: number,
    visit: (i: number, along: number, across: number) => void,
  ): void {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const side = Math.ceil(2 * radius) + 1;
    const box = { x: Math.floor(centre.x - radius), y: Math.floor(centre.y - radius), width: side, height: side };
    this.forEachInBox(box, (i, x, y) => {
      const dx = x - centre.x;
      const dy = y - centre.y;
      if (dx * dx + dy * dy <= radius * radius) visit(i, dx * cos + dy * sin, dy * cos - dx * sin);
    });
  }

  /** Lays `colour`, times `brightness`, over a pixel. */
  paint(i: number, colour: Colour, brightness = 1, opacity = 1): void {
    if (opacity <= 0) return;
    const { colours } = this;
    for (let c = 0; c < 3; c++) colours[3 * i + c] += opacity * (brightness * colour[c] - colours[3 * i + c]);
  }

  /**
   * Paints an object whose top is at `level`, if that is above the height so far, as a z-buffer would. `coverage`
   * anti-aliases its rim.
   */
  place(i: number, level: number, colour: Colour, brightness = 1, coverage = 1): void {
    const above = level - this.relief[i];
    if (above <= 0 || coverage <= 0) return;
    this.relief[i] += above * coverage;
    this.paint(i, colour, brightness, coverage * Math.min(1, 2 * above));
  }
}
