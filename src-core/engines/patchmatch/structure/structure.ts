// Fills what can be told from the geometry around a hole, and leaves the rest to PatchMatch. PatchMatch only shifts
// patches, and sees no further than one, so it breaks lines that converge, bend or are thin. Two things are looked for:
// - Repeats (repeats.ts): homographies under which the surroundings look the same, as on a tiled floor in perspective.
// - Curves (curves.ts): edges that end at the hole and pair up. A tube along each is copied from its known part.
// Once PatchMatch has a coarse fill of the rest, large pieces may replace any of it (../montage).
import type { WarpField } from '../../../image/warp';
import type { Point } from '../../../numeric/box';
import type { BytePlane } from '../../../numeric/byte-plane';
import { compose, invert, project } from '../../../numeric/matrix3';
import { hash } from '../../../numeric/random';
import type { Arena } from '../../../runtime/arena';
import type { Effort } from '../effort';
import { writeFindings } from '../findings';
import type { Edge } from '../montage/grid';
import { claimPieces } from '../montage/montage';
import type { Prior } from '../nnf/matching';
import { maskPyramid, updatePyramid, type Level } from '../nnf/pyramid';
import type { Target } from '../nnf/target';
import { straysOf, type Priors } from '../priors/priors';
import { scaled, toPhoto, type RegionPyramids } from '../region-pyramids';
import { NARROW_RADIUS } from '../regions';
import { Analysis } from './analysis';
import { Claims, drawClaims } from './claims';
import { CLEAR, findCurves, isBent, isCourse, meets, type Curve } from './curves';
import { layTubes } from './lay-tubes';
import { drawnPath, pathThrough, type Path } from './paths';
import { reconcile } from './reconcile';
import { claimRepeats } from './repeats';
import { planTube, type Tube } from './tubes';

/** Shared memory for what one region's structure gives, which any thread can write. */
export interface StructureOutput {
  field: WarpField;
  /** See `writeFindings`. */
  findings: Float32Array;
}

interface Setting {
  /** The hole's, in pixels of the finest level. */
  radius: number;
  area: number;
  priors?: Priors;
  lines: Point[][];
  effort: Effort;
  seed: number;
}

/** PatchMatch bridges a smaller hole by itself. */
export const MIN_CURVE_RADIUS = 6;
const MIN_REPEAT_RADIUS = 16;
const MIN_PIECE_RADIUS = 16;
/** Pieces are chosen at the first coarse level where the hole's radius and area are at most these. */
const PIECE_RADIUS = 40;
const PIECE_AREA = 18_000;
/** Levels are analysed from where the hole's radius is at most the first of these, to where it is at most the second. */
const FINEST_RADIUS = 140;
const COARSEST_RADIUS = 24;
/** A tube reaches at least this many pixels to each side of a found edge, and of a drawn line, which is less exact. */
const FOUND_TUBE = 4;
const DRAWN_TUBE = 9;
/** A coarser level does not show the fine things that a wide tube would cut, so its tubes reach at most this far. */
const COARSE_TUBE = 8;

/** A bend in an edge that is not clear may be two stones' outlines, unless it has this much evidence. */
const BEND_EVIDENCE = 2;
/** A straight line gets no tube if more than this fraction of it is patterned, unless a bent one crosses it. */
const MAX_PATTERN = 0.35;
/** An edge of this clarity is as sure as any. */
const SURE_CLARITY = 8;

/** The lines and repeats of one region. What they claim is drawn into `pyramids` as known pixels, which are not usable. */
export class Structure {
  readonly claims: Claims;
  /** The level at which `placePieces` is to see the fill, or 0 if it is not. */
  pieceLevel = 0;
  /** The hole at each level, before anything was claimed. The finest is written over. */
  private readonly holes: BytePlane[];
  private readonly levels: Analysis[];
  private edges: Edge[] = [];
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
    this.levels = [this.analyse(this.levelFor(FINEST_RADIUS))];
    this.holes = pyramids.wanted;
  }

  /** Claims the repeats, and the tubes along found or drawn lines. Returns whether it claimed anything. */
  begin(findings: Float32Array): boolean {
    const { arena, claims, levels, checkpoint } = this;
    const { radius, area, priors, lines, effort, seed } = this.setting;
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
    if (this.isSteered || radius < MIN_CURVE_RADIUS) {
      this.lay(drawn);
      return this.draw();
    }

    if (effort.pieces > 0 && radius >= MIN_PIECE_RADIUS && !isMargin(this.pyramids)) {
      const level = Math.max(1, this.levelFor(PIECE_RADIUS), Math.ceil(Math.log2(area / PIECE_AREA) / 2));
      this.pieceLevel = Math.min(this.holes.length - 1, level);
    }

    const second = this.levelFor(FINEST_RADIUS) + 1;
    const coarsest = Math.min(this.pyramids.wanted.length - 1, Math.max(second, this.levelFor(COARSEST_RADIUS)));
    for (let level = second; level <= coarsest; level++) levels.push(this.analyse(level));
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

    const isTrusted = ({ bridges, clarity, evidence }: Curve) =>
      !isBent(bridges) || clarity >= CLEAR || evidence >= BEND_EVIDENCE;
    // PatchMatch carries these by itself, and unlike a tube it keeps their joints.
    const isEasy = (curve: Curve) =>
      curve.clarity < SURE_CLARITY && (isCourse(curve, standing) || (radius < NARROW_RADIUS && !isBent(curve.bridges)));
    const trusted = undrawn.filter((curve) => isTrusted(curve) && !isEasy(curve));
    const tubes = this.lay(trusted.map((curve) => this.pathOf(curve, trusted)));
    this.edges = standing.filter(isTrusted).map((curve) => ({
      points: curve.bridges,
      certainty: certaintyOf(curve, tubes[trusted.indexOf(curve)]?.pattern ?? 0),
    }));
    return this.draw();
  }

  /** Lets large pieces replace what they can improve of `attempt`, the fill at `pieceLevel`. Returns whether any did. */
  placePieces(attempt: Target, features: Level, prior: Prior | undefined): boolean {
    const { arena, claims, pyramids, pieceLevel: level } = this;
    const { radius, effort, seed } = this.setting;
    const scene = {
      level,
      features,
      usable: pyramids.usable[level],
      hole: this.holes[level],
      box: scaled(pyramids.box, 2 ** level),
      radius: radius / 2 ** level,
      attempt,
      edges: this.edges,
    };
    // In a larger hole the finer levels take most of the time, so more pieces cost little.
    const count = level > 1 ? 1.5 * effort.pieces : effort.pieces;
    claimPieces(arena, scene, claims, pyramids, { count, prior, seed }, this.checkpoint);
    return this.draw();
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

  private pathOf(curve: Curve, all: Curve[]): Path {
    const { analysis, chain, contrast } = curve;
    const crossing = all.filter((other) => meets(curve, other));
    const isFree = [curve, ...crossing].some((one) => isBent(one.bridges));
    return {
      analysis,
      frames: pathThrough(chain, 2),
      minRadius: FOUND_TUBE,
      maxRadius: analysis === this.levels[0] ? Infinity : COARSE_TUBE,
      contrast,
      maxPattern: isFree ? 1 : MAX_PATTERN,
    };
  }

  private lay(paths: Path[]): Tube[] {
    const { arena, claims, checkpoint } = this;
    const release = arena.mark();
    const tubes = paths.map((path, k) => (checkpoint(), planTube(path, claims, hash(this.setting.seed, k))));
    if (tubes.length > 0) layTubes(arena, claims, tubes, checkpoint);
    release();
    return tubes;
  }

  /** Draws all claims that are new. */
  private draw(): boolean {
    const { arena, claims, pyramids, checkpoint } = this;
    const { pyramid, box } = pyramids;
    if (!claims.hasNew) return false;
    if (pyramid.image.coverage === pyramids.usable[0].bytes) {
      // What may be copied must not grow with what is known.
      pyramid.image.coverage = arena.take(Uint8Array, pyramid.image.coverage.length);
      pyramid.image.coverage.set(pyramids.usable[0].bytes);
    }
    drawClaims(arena, claims, pyramids, checkpoint);
    updatePyramid(arena, pyramid, box, checkpoint);
    pyramids.wanted = maskPyramid(arena, pyramids.wanted[0], pyramids.wanted.length);
    return (this.hasDrawn = true);
  }
}

/** From 0 to 1, how sure it is that the fill must have the curve's edge all along. */
function certaintyOf({ evidence, clarity, solidity }: Curve, pattern: number): number {
  return (
    Math.min(1, evidence) * Math.min(1, clarity / SURE_CLARITY) * Math.max(0, 1 - pattern / MAX_PATTERN) * solidity ** 4
  );
}

/**
 * Whether the hole takes up a whole side of the photo, as when the canvas is extended. Nothing holds a piece in place at
 * its far end there, and one shift of the whole does better.
 */
function isMargin({ wanted: [{ bytes, width: stride }], photo: { width, height } }: RegionPyramids): boolean {
  const isHole = (first: number, step: number, count: number) => {
    for (let k = 0; k < count; k++) if (!bytes[first + k * step]) return false;
    return true;
  };
  return (
    [0, height - 1].some((y) => isHole(y * stride, 1, width)) || [0, width - 1].some((x) => isHole(x, stride, height))
  );
}
