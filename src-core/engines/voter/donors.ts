import type { Point } from '../../numeric/box';
import { fold } from '../../numeric/edges';
import type { HealTask } from '../heal-task';
import { hash, Random } from '../../numeric/random';
import type { Raster } from '../../image/raster';
import { squaredDistance, isKnown } from './pixels';
import { tileAt } from './tiles';

const DONORS = 1024;
/** Each voter tries only some donors, or all voters of one colour would agree on the same. */
const TRIES = 128;
const MATCH_RADIUS = 2;
/**
 * In pixels. A clump's texture comes from within once to twice this distance of its voter. Less repeats visibly, and
 * more brings in distant objects.
 */
const TEXTURE_RADIUS = 32;

/** A pixel that may be copied, with the unbroken row and column of such pixels through it. */
interface Donor extends Point {
  runs?: { left: number; width: number; top: number; height: number };
}

/** A voter in the photo, and the donor in the exemplar whose surroundings are most like its own. */
interface Match {
  voter: Point;
  donor: Donor;
}

/**
 * Turns the origin of an opinion, the voter, into a pixel of the exemplar: the picture that is copied from. Usually
 * that is the voter itself. A voter that may not be copied is matched to a donor that may, and each cell of its clump
 * is copied from the same offset to the donor as it has to the voter. The clump is then a patch of the exemplar.
 */
export class Donors {
  private readonly exemplar: Raster;
  private list?: Donor[];
  /** By tile. All the voters of a tile use one match, which keeps the patches large. */
  private readonly matches = new Map<number, Match>();
  /** The cells of a clump are resolved one after another, so the last voter is cached with its runs. */
  private lastVoter?: Donor;

  constructor(
    private readonly task: HealTask,
    private readonly seed: number,
    private readonly checkpoint: () => void,
  ) {
    this.exemplar = task.source ?? task.photo;
  }

  /**
   * The pixel of the exemplar for a cell whose opinion came from `origin`. With `texture`, the clump of a voter that
   * may be copied is a patch around it too, not its one colour.
   */
  pixelFor(cell: number, origin: number, texture: boolean): number {
    const copyable = !this.task.source && this.allows(origin);
    if (copyable && !texture) return origin;
    const { width } = this.task.photo;
    const x = origin % width;
    const y = Math.floor(origin / width);
    if (copyable) {
      if (this.lastVoter?.x !== x || this.lastVoter.y !== y) this.lastVoter = { x, y };
      // With one radius for all voters, a straight rim would give a regular pattern of mirror images.
      const radius = TEXTURE_RADIUS + (hash(this.seed, tileAt(x, y, width)) % TEXTURE_RADIUS);
      return this.pixelAtOffset(this.lastVoter, (cell % width) - x, Math.floor(cell / width) - y, radius);
    }
    const { voter, donor } = this.matchFor(x, y);
    return this.pixelAtOffset(donor, (cell % width) - voter.x, Math.floor(cell / width) - voter.y, Infinity);
  }

  /** Some pixel of the exemplar, the same for the same key. */
  anyPixel(key: number): number {
    const donors = this.donors();
    const { x, y } = donors[hash(this.seed, key) % donors.length];
    return y * this.exemplar.width + x;
  }

  private allows(pixel: number): boolean {
    const { allowed, source, hole } = this.task;
    return allowed ? allowed.samples[pixel] > 0 : source !== undefined || !hole.samples[pixel];
  }

  private allowsAt(x: number, y: number): boolean {
    const { width, height } = this.exemplar;
    return x >= 0 && y >= 0 && x < width && y < height && this.allows(y * width + x);
  }

  private matchFor(x: number, y: number): Match {
    const key = tileAt(x, y, this.task.photo.width);
    let match = this.matches.get(key);
    if (!match) {
      this.checkpoint();
      const voter = { x, y };
      match = { voter, donor: isKnown(this.task, x, y) ? this.bestDonor(voter, key) : this.nearest(voter) };
      this.matches.set(key, match);
    }
    return match;
  }

  private bestDonor(voter: Point, key: number): Donor {
    const donors = this.donors();
    let best = donors[0];
    let lowest = Infinity;
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const donor = donors[hash(this.seed, key, attempt) % donors.length];
      const cost = this.patchCost(voter, donor, lowest);
      if (cost >= lowest) continue;
      best = donor;
      lowest = cost;
    }
    return best;
  }

  /**
   * The sum of squared differences around the two, given up at `limit`. The donor's own colour replaces those of its
   * neighbours that may not be copied.
   */
  private patchCost(voter: Point, donor: Point, limit: number): number {
    const { task, exemplar } = this;
    const centre = donor.y * exemplar.width + donor.x;
    let cost = 0;
    for (let y = -MATCH_RADIUS; y <= MATCH_RADIUS && cost < limit; y++) {
      for (let x = -MATCH_RADIUS; x <= MATCH_RADIUS; x++) {
        if (!isKnown(task, voter.x + x, voter.y + y)) continue;
        const theirs = this.allowsAt(donor.x + x, donor.y + y) ? centre + y * exemplar.width + x : centre;
        cost += squaredDistance(task.photo, (voter.y + y) * task.photo.width + voter.x + x, exemplar, theirs);
      }
    }
    return cost;
  }

  /** For an opinion that no known pixel gave, so that there is nothing to match. */
  private nearest({ x, y }: Point): Donor {
    const distance = (donor: Point) => (donor.x - x) ** 2 + (donor.y - y) ** 2;
    return this.donors().reduce((best, donor) => (distance(donor) < distance(best) ? donor : best));
  }

  /** The pixel at an offset from a donor, mirrored at the ends of the donor's runs. */
  private pixelAtOffset(donor: Donor, right: number, down: number, limit: number): number {
    const { left, width, top, height } = (donor.runs ??= this.runsThrough(donor, limit));
    const x = left + fold(donor.x + right - left, width, false);
    const y = top + fold(donor.y + down - top, height, false);
    return (this.allowsAt(x, y) ? y : donor.y) * this.exemplar.width + x;
  }

  private runsThrough({ x, y }: Point, limit: number): NonNullable<Donor['runs']> {
    const runLength = (right: number, down: number) => {
      let length = 0;
      while (length < limit && this.allowsAt(x + right * (length + 1), y + down * (length + 1))) length++;
      return length;
    };
    const [left, top] = [x - runLength(-1, 0), y - runLength(0, -1)];
    return { left, top, width: x + runLength(1, 0) - left + 1, height: y + runLength(0, 1) - top + 1 };
  }

  private donors(): Donor[] {
    return (this.list ??= this.sampleDonors());
  }

  private sampleDonors(): Donor[] {
    const { width, height } = this.exemplar;
    const random = new Random(this.seed, DONORS);
    const pixels: number[] = [];
    for (let tries = 0; tries < 64 * DONORS && pixels.length < DONORS; tries++) {
      const pixel = random.below(width * height);
      if (this.allows(pixel)) pixels.push(pixel);
    }
    // So little may be copied that rejection sampling may miss it: use reservoir sampling over all pixels.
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
