import type { Point } from '../../numeric/box';
import { fold } from '../../numeric/edges';
import type { HealTask } from '../heal-task';
import { hash, Random } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import { difference, isKnown } from './pixels';
import { tileAt } from './tiles';

const DONORS = 1024;
/** Each voter tries only some donors, or all voters of one colour would agree on the same. */
const TRIES = 128;
const MATCH_RADIUS = 2;
/** A voter's texture comes from within once to twice this. Less repeats visibly, and more brings in distant things. */
const OWN_REACH = 32;

/** A pixel that may be copied, with the unbroken row and column of such pixels through it. */
interface Donor extends Point {
  runs?: { left: number; width: number; top: number; height: number };
}

/** `voter` in the photo stands for `donor` in the material. */
interface Place {
  voter: Point;
  donor: Donor;
}

/**
 * Turns the origin of an opinion into a pixel that may be copied. As a rule that is the origin itself. A voter that may
 * not be copied takes the place in the material that looks most like its own, and the cells that follow it carry on
 * from there, so its clump is a piece of that material.
 */
export class Donors {
  private readonly material: Raster;
  private list?: Donor[];
  /** The voters of a tile share one place, which keeps the pieces large. */
  private readonly places = new Map<number, Place>();
  /** The cells of a clump settle one after another, so one voter is worth remembering. */
  private lastVoter?: Donor;

  constructor(
    private readonly task: HealTask,
    private readonly seed: number,
    private readonly checkpoint: () => void,
  ) {
    this.material = task.source ?? task.photo;
  }

  /** The pixel of the material for a cell whose opinion came from `origin`. With `texture`, any voter carries on. */
  pixelFor(cell: number, origin: number, texture: boolean): number {
    const copyable = !this.task.source && this.allows(origin);
    if (copyable && !texture) return origin;
    const { width } = this.task.photo;
    const x = origin % width;
    const y = Math.floor(origin / width);
    if (copyable) {
      if (this.lastVoter?.x !== x || this.lastVoter.y !== y) this.lastVoter = { x, y };
      // With one reach for all, a straight rim would unfold like a kaleidoscope.
      const reach = OWN_REACH + (hash(this.seed, tileAt(x, y, width)) % OWN_REACH);
      return this.carryOn(this.lastVoter, (cell % width) - x, Math.floor(cell / width) - y, reach);
    }
    const { voter, donor } = this.placeOf(x, y);
    return this.carryOn(donor, (cell % width) - voter.x, Math.floor(cell / width) - voter.y, Infinity);
  }

  /** Some pixel of the material, the same for the same key. */
  anyPixel(key: number): number {
    const donors = this.donors();
    const { x, y } = donors[hash(this.seed, key) % donors.length];
    return y * this.material.width + x;
  }

  private allows(pixel: number): boolean {
    const { allowed, source, hole } = this.task;
    return allowed ? allowed.samples[pixel] > 0 : source !== undefined || !hole.samples[pixel];
  }

  private allowsAt(x: number, y: number): boolean {
    const { width, height } = this.material;
    return x >= 0 && y >= 0 && x < width && y < height && this.allows(y * width + x);
  }

  private placeOf(x: number, y: number): Place {
    const key = tileAt(x, y, this.task.photo.width);
    let place = this.places.get(key);
    if (!place) {
      this.checkpoint();
      const voter = { x, y };
      place = { voter, donor: isKnown(this.task, x, y) ? this.mostAlike(voter, key) : this.nearest(voter) };
      this.places.set(key, place);
    }
    return place;
  }

  private mostAlike(voter: Point, key: number): Donor {
    const donors = this.donors();
    let [best, lowest] = [donors[0], Infinity];
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const donor = donors[hash(this.seed, key, attempt) % donors.length];
      const cost = this.mismatch(voter, donor, lowest);
      if (cost < lowest) [best, lowest] = [donor, cost];
    }
    return best;
  }

  /** Where the donor's surroundings may not be copied, the donor itself stands in for them. */
  private mismatch(voter: Point, donor: Point, limit: number): number {
    const { task, material } = this;
    const centre = donor.y * material.width + donor.x;
    let cost = 0;
    for (let y = -MATCH_RADIUS; y <= MATCH_RADIUS && cost < limit; y++) {
      for (let x = -MATCH_RADIUS; x <= MATCH_RADIUS; x++) {
        if (!isKnown(task, voter.x + x, voter.y + y)) continue;
        const theirs = this.allowsAt(donor.x + x, donor.y + y) ? centre + y * material.width + x : centre;
        cost += difference(task.photo, (voter.y + y) * task.photo.width + voter.x + x, material, theirs);
      }
    }
    return cost;
  }

  /** For an opinion that no known pixel gave, so that there is nothing to match. */
  private nearest({ x, y }: Point): Donor {
    const distance = (donor: Point) => (donor.x - x) ** 2 + (donor.y - y) ** 2;
    return this.donors().reduce((best, donor) => (distance(donor) < distance(best) ? donor : best));
  }

  /** The pixel at an offset from a donor, mirrored back where the material ends. */
  private carryOn(donor: Donor, right: number, down: number, limit: number): number {
    const { left, width, top, height } = (donor.runs ??= this.runsThrough(donor, limit));
    const x = left + fold(donor.x + right - left, width, false);
    const y = top + fold(donor.y + down - top, height, false);
    return (this.allowsAt(x, y) ? y : donor.y) * this.material.width + x;
  }

  private runsThrough({ x, y }: Point, limit: number): NonNullable<Donor['runs']> {
    const reach = (right: number, down: number) => {
      let length = 0;
      while (length < limit && this.allowsAt(x + right * (length + 1), y + down * (length + 1))) length++;
      return length;
    };
    const [left, top] = [x - reach(-1, 0), y - reach(0, -1)];
    return { left, top, width: x + reach(1, 0) - left + 1, height: y + reach(0, 1) - top + 1 };
  }

  private donors(): Donor[] {
    return (this.list ??= this.drawDonors());
  }

  private drawDonors(): Donor[] {
    const { width, height } = this.material;
    const random = new Random(this.seed, DONORS);
    const pixels: number[] = [];
    for (let tries = 0; tries < 64 * DONORS && pixels.length < DONORS; tries++) {
      const pixel = random.below(width * height);
      if (this.allows(pixel)) pixels.push(pixel);
    }
    // So little may be copied that chance may miss it: go through all, keeping a fair sample.
    const scarce = pixels.length < DONORS / 16;
    for (let pixel = 0, seen = 0; scarce && pixel < width * height; pixel++) {
      if ((pixel & 0xfffff) === 0) this.checkpoint();
      if (!this.allows(pixel)) continue;
      const slot = seen++ < DONORS ? seen - 1 : random.below(seen);
      if (slot < DONORS) pixels[slot] = pixel;
    }
    return pixels.map((pixel) => ({ x: pixel % width, y: Math.floor(pixel / width) }));
  }
}
