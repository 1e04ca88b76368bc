// Fills what can be told from the geometry around a hole, before PatchMatch fills the rest. PatchMatch only shifts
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
import { findCurves, needsTube } from './curves';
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

/** Gives the claims, if there are any. They are then drawn into `pyramids` as known pixels, which are not usable. */
export function fillStructure(
  arena: Arena,
  pyramids: RegionPyramids,
  setting: Setting,
  output: StructureOutput,
  checkpoint: () => void,
): Claims | undefined {
  if (pyramids.pyramid !== pyramids.sourcePyramid) return undefined;
  const claims = new Claims(arena, pyramids.box);
  const release = arena.mark();
  claim(arena, pyramids, claims, setting, output, checkpoint);
  release();
  if (claims.isEmpty) return undefined;

  const { pyramid, wanted, box } = pyramids;
  // What may be copied can be the same array as what is known, and must not grow with it.
  const known = arena.take(Uint8Array, pyramid.image.coverage.length);
  known.set(pyramid.image.coverage);
  pyramid.image.coverage = known;
  if (drawClaims(arena, claims, pyramids, checkpoint) === 0) return undefined;
  updatePyramid(arena, pyramid, box.y, box.y + box.height, checkpoint);
  pyramids.wanted = maskPyramid(arena, wanted[0], wanted.length);
  return claims;
}

function claim(
  arena: Arena,
  pyramids: RegionPyramids,
  claims: Claims,
  { radius, priors, lines, effort, seed }: Setting,
  output: StructureOutput,
  checkpoint: () => void,
): void {
  const levelFor = (most: number) =>
    Math.max(0, Math.min(pyramids.wanted.length - 1, Math.ceil(Math.log2(radius / most))));
  const finest = levelFor(FINEST_RADIUS);
  const coarsest = Math.min(pyramids.wanted.length - 1, Math.max(finest + 1, levelFor(COARSEST_RADIUS)));
  const analyse = (level: number) => new Analysis(arena, pyramids, level, Math.ceil(40 + 2.2 * radius), checkpoint);
  const levels = [analyse(finest)];
  const photoFromLevel = (analysis: Analysis) => compose(toPhoto(pyramids.view), analysis.toFinest);

  // Lines that the artist has drawn here stand in for all that would be found.
  const fromPhoto = invert(photoFromLevel(levels[0]));
  let paths: Path[] = lines.flatMap(
    (line) =>
      drawnPath(
        levels[0],
        line.map(({ x, y }) => project(fromPhoto, x, y)),
        DRAWN_TUBE,
      ) ?? [],
  );
  if (paths.length === 0 && radius >= MIN_CURVE_RADIUS) {
    for (let level = finest + 1; level <= coarsest; level++) levels.push(analyse(level));
    const strays = priors && straysOf(arena, priors);
    const repeat =
      radius >= MIN_REPEAT_RADIUS
        ? claimRepeats(levels, claims, { radius, strays, tries: effort.repeatTries, seed }, checkpoint)
        : undefined;
    const { standing, undrawn } = reconcile(findCurves(levels.slice(0, 2), radius, checkpoint), claims, radius);
    paths = undrawn.filter(needsTube).map(({ analysis, chain, contrast }) => ({
      analysis,
      frames: pathThrough(chain, 2),
      minRadius: FOUND_TUBE,
      maxRadius: analysis === levels[0] ? Infinity : COARSE_TUBE,
      contrast,
    }));
    writeFindings(
      output.findings,
      standing.map(({ chain, analysis }) => ({ points: chain, toPhoto: photoFromLevel(analysis) })),
      repeat,
      toPhoto(pyramids.view),
    );
  }
  const tubes = paths.map((path, k) => (checkpoint(), planTube(path, claims, hash(seed, k))));
  if (tubes.length > 0) layTubes(arena, claims, tubes, checkpoint);
}
