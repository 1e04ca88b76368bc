// Fills what can be told from the geometry around a hole, and leaves the rest to PatchMatch. PatchMatch only shifts
// patches, and sees no further than one, so it breaks lines that converge, bend or are thin. Two things are looked for:
// - Repeats (repeats.ts): homographies under which the surroundings look the same, as on a tiled floor in perspective.
// - Curves (curves.ts): edges that end at the hole and pair up. A tube along each is copied from its known part.
import type { WarpField } from '../../../image/warp';
import type { Point } from '../../../numeric/box';
import { compose, invert, project } from '../../../numeric/matrix3';
import { hash } from '../../../numeric/random';
import type { Arena } from '../../../runtime/arena';
import type { Effort } from '../effort';
import { writeFindings } from '../findings';
import { maskPyramid, updatePyramid } from '../nnf/pyramid';
import { straysOf, type Priors } from '../priors/priors';
import { toPhoto, type RegionPyramids } from '../region-pyramids';
import { Analysis } from './analysis';
import { Claims, drawClaims } from './claims';
import { fractionCarried, type Features } from './check-curve';
import { CLEAR, converges, findCurves, isBent, meets, type Curve } from './curves';
import { layTubes } from './lay-tubes';
import { drawnPath, pathThrough, type Path } from './paths';
import { reconcile } from './reconcile';
import { claimRepeats } from './repeats';
import { planTube } from './tubes';

/** Shared memory for what one region's structure gives, which any thread can write. */
export interface StructureOutput {
  field: WarpField;
  /** See `writeFindings`. */
  findings: Float32Array;
}

interface Setting {
  /** The hole's, in pixels of the finest level. */
  radius: number;
  priors?: Priors;
  lines: Point[][];
  effort: Effort;
  seed: number;
}

/** PatchMatch bridges a smaller hole by itself. */
export const MIN_CURVE_RADIUS = 6;
const MIN_REPEAT_RADIUS = 12;
/** Levels are analysed from where the hole's radius is at most the first of these, to where it is at most the second. */
const FINEST_RADIUS = 140;
const COARSEST_RADIUS = 24;
/** A tube reaches at least this many pixels to each side of a found edge, and of a drawn line, which is less exact. */
const FOUND_TUBE = 4;
const DRAWN_TUBE = 9;
/** A coarser level does not show the fine things that a wide tube would cut, so its tubes reach at most this far. */
const COARSE_TUBE = 8;

/** A curve is flawed, or broken, if the fill carries less than these fractions of it. */
const FLAWED = 0.85;
const BROKEN = 0.55;
/** An edge that is rougher than this many pixels, as mortar is, has no exact course to hold the fill to, unless it recedes. */
const RAGGED = 0.2;
/** A bend in an edge that is not clear may be two stones' outlines, unless it has this much evidence. */
const BEND_EVIDENCE = 2;
/** The fraction of a line that may be patterned if it is plain, has junctions, or is one of a grid whose lines all get tubes. */
const PLAIN = 0.04;
const JUNCTIONS = 0.13;
const GRID = 0.35;
/** If PatchMatch breaks more than this fraction of the straight curves, its whole layout is taken to be wrong. */
const MOSTLY_BROKEN = 0.4;

/** The lines and repeats of one region. What they claim is drawn into `pyramids` as known pixels, which are not usable. */
export class Structure {
  readonly claims: Claims;
  /** The level at which `mend` is to see PatchMatch's fill. */
  readonly checkLevel: number;
  /** Straight curves wait for that. PatchMatch often carries them by itself, and then keeps their junctions too. */
  private waiting: Curve[] = [];
  private readonly levels: Analysis[];
  private hasDrawn = false;
  /** Whether the artist has drawn a line through this region. */
  isSteered = false;

  constructor(
    private readonly arena: Arena,
    private readonly pyramids: RegionPyramids,
    private readonly setting: Setting,
    private readonly checkpoint: () => void,
  ) {
    this.claims = new Claims(arena, pyramids.box);
    const finest = this.levelFor(FINEST_RADIUS);
    this.levels = [this.analyse(finest)];
    this.checkLevel = finest + 1;
  }

  /** Claims the repeats, and the tubes along bent or drawn lines. Returns whether it claimed anything. */
  begin(findings: Float32Array): boolean {
    const { arena, claims, levels, checkpoint } = this;
    const { radius, priors, lines, effort, seed } = this.setting;
    const photoFromFinest = toPhoto(this.pyramids.view);
    // Lines that the artist has drawn here stand in for all that would be found.
    const fromPhoto = invert(compose(photoFromFinest, levels[0].toFinest));
    const drawn = lines.flatMap(
      (line) =>
        drawnPath(
          levels[0],
          line.map(({ x, y }) => project(fromPhoto, x, y)),
          DRAWN_TUBE,
        ) ?? [],
    );
    this.isSteered = drawn.length > 0;
    if (this.isSteered || radius < MIN_CURVE_RADIUS) return this.draw(drawn);

    const coarsest = Math.min(
      this.pyramids.wanted.length - 1,
      Math.max(this.checkLevel, this.levelFor(COARSEST_RADIUS)),
    );
    for (let level = this.checkLevel; level <= coarsest; level++) levels.push(this.analyse(level));
    const release = arena.mark();
    const strays = priors && straysOf(arena, priors);
    const repeat =
      radius >= MIN_REPEAT_RADIUS
        ? claimRepeats(levels, claims, { radius, strays, tries: effort.repeatTries, seed }, checkpoint)
        : undefined;
    release();
    const { standing, undrawn } = reconcile(findCurves(levels.slice(0, 2), radius, checkpoint), claims, radius);
    writeFindings(
      findings,
      standing.map(({ chain, analysis }) => ({ points: chain, toPhoto: compose(photoFromFinest, analysis.toFinest) })),
      repeat,
      photoFromFinest,
    );

    const trusted = undrawn.filter(
      ({ bridges, clarity, evidence }) => !isBent(bridges) || clarity >= CLEAR || evidence >= BEND_EVIDENCE,
    );
    const early = withCrossing(
      trusted.filter(({ bridges }) => isBent(bridges)),
      trusted,
    );
    this.waiting = trusted.filter((curve) => !early.includes(curve));
    return this.draw(early.map((curve) => this.pathOf(curve, 1)));
  }

  /** Lays tubes along the straight curves that the fill breaks, and says how much of the fill has to be made again. */
  mend(fill: Features, photo: Features, level: number): 'nothing' | 'level' | 'all' {
    const { waiting } = this;
    this.waiting = [];
    const weightOf = (curves: Curve[]) =>
      curves.reduce((sum, { contrast, bridges }) => sum + contrast * bridges.length, 0);
    const carried = new Map(waiting.map((curve) => [curve, fractionCarried(curve, fill, photo, level)]));
    const mayWander = (curve: Curve) =>
      curve.roughness > RAGGED * curve.analysis.scale && !waiting.some((other) => converges(curve, other));
    const flawed = waiting.filter((curve) => carried.get(curve)! < (mayWander(curve) ? BROKEN : FLAWED));
    const broken = waiting.filter((curve) => carried.get(curve)! < BROKEN);
    const isMostly = weightOf(broken) > MOSTLY_BROKEN * weightOf(waiting);
    // A line that PatchMatch nearly carries is only worth a tube if that loses nothing along it.
    const maxPatternOf = (curve: Curve) =>
      waiting.some((other) => meets(curve, other)) ? GRID : broken.includes(curve) ? JUNCTIONS : PLAIN;
    const paths = (isMostly ? waiting : withCrossing(flawed, waiting)).map((curve) =>
      this.pathOf(curve, maxPatternOf(curve)),
    );
    if (!this.draw(paths)) return 'nothing';
    return isMostly ? 'all' : 'level';
  }

  get isEmpty(): boolean {
    return !this.hasDrawn;
  }

  private levelFor(radius: number): number {
    return Math.max(0, Math.min(this.pyramids.wanted.length - 1, Math.ceil(Math.log2(this.setting.radius / radius))));
  }

  private analyse(level: number): Analysis {
    return new Analysis(this.arena, this.pyramids, level, Math.ceil(40 + 2.2 * this.setting.radius), this.checkpoint);
  }

  private pathOf({ analysis, chain, contrast }: Curve, maxPattern: number): Path {
    const maxRadius = analysis === this.levels[0] ? Infinity : COARSE_TUBE;
    return { analysis, frames: pathThrough(chain, 2), minRadius: FOUND_TUBE, maxRadius, contrast, maxPattern };
  }

  /** Lays the paths' tubes, and draws all claims that are new. */
  private draw(paths: Path[]): boolean {
    const { arena, claims, pyramids, checkpoint } = this;
    const { pyramid, box } = pyramids;
    const release = arena.mark();
    const tubes = paths.map((path, k) => (checkpoint(), planTube(path, claims, hash(this.setting.seed, k))));
    if (tubes.length > 0) layTubes(arena, claims, tubes, checkpoint);
    release();
    if (!claims.hasNew) return false;
    if (pyramid.image.coverage === pyramids.usable[0].bytes) {
      // What may be copied must not grow with what is known.
      pyramid.image.coverage = arena.take(Uint8Array, pyramid.image.coverage.length);
      pyramid.image.coverage.set(pyramids.usable[0].bytes);
    }
    if (drawClaims(arena, claims, pyramids, checkpoint) === 0) return false;
    updatePyramid(arena, pyramid, box.y, box.y + box.height, checkpoint);
    pyramids.wanted = maskPyramid(arena, pyramids.wanted[0], pyramids.wanted.length);
    return (this.hasDrawn = true);
  }
}

/** The chosen curves, and those that cross them, which their tubes would otherwise cut. */
function withCrossing(chosen: Curve[], all: Curve[]): Curve[] {
  return all.filter((curve) => chosen.some((other) => other === curve || meets(curve, other)));
}
