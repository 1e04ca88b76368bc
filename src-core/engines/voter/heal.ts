// Heals by the voter model (J. C. Sprott): each cell of the hole keeps copying the opinion of a random neighbour, and
// known pixels never change, until every opinion in the hole has come from a known pixel.
//
// 1. `fitNeighbourhoods` gives each tile of the hole a neighbourhood, from the anisotropy or the repeats around it.
// 2. Unless it is given, `matchRadius` finds by trial fills the radius that clusters as the known pixels do.
// 3. `CoalescingWalks` runs the model backwards in time, to find the known pixel at which each opinion started.
// 4. `Donors` turns that origin into a pixel that may be copied, which goes into the source map.
import type { Box } from '../../numeric/box';
import { healSources, type HealBorder, type HealTask } from '../heal-task';
import { countMarked, type Mask } from '../../image/mask';
import { Random } from '../../numeric/random';
import { createSourceMap, IN_PLACE, type Collage } from '../../image/source-map';
import type { Work } from '../../runtime/work';
import { Donors } from './donors';
import { fitNeighbourhoods, type NeighbourhoodMap, type ShapeSettings } from './neighbourhood-map';
import type { Update } from '../../generators/automata/voters/neighbourhood';
import { matchRadius, tightestRadius } from './radius';
import { WindowStatistics, type Measures } from './window-statistics';
import { coverTiles, holeTiles, innerTiles, tileRuns, TILE, tileAt, type TileSet } from './tiles';
import { CoalescingWalks, type OnResolve } from './coalescing-walks';

interface VoterSettings extends ShapeSettings {
  update: Update;
  border: HealBorder;
  clumps: 'auto' | 'colour' | 'texture';
}

interface VoterFill extends Measures {
  collage: Collage;
  radius: number;
  anisotropy: NeighbourhoodMap['anisotropy'];
}

const MOVES_BETWEEN_REPORTS = 1 << 12;
const TRIAL_WINDOWS = 40;
const TRIAL_STEPS = 10_000;

export function healByVoting(task: HealTask, settings: VoterSettings, seed: number, work: Work): VoterFill {
  const { hole, hidden } = task;
  const { update, border } = settings;
  const { checkpoint } = work;
  const tiles = holeTiles(hole, task.bounds, checkpoint);
  const map = createSourceMap(hole, tileRuns(tiles, checkpoint));
  const collage = { map, sources: healSources(task) };
  const neighbourhoodMap = fitNeighbourhoods(task, tiles, settings, checkpoint);
  const statistics = new WindowStatistics(task, map, tiles, checkpoint);
  const donors = new Donors(task, seed, checkpoint);
  const clumps = settings.clumps === 'auto' && !statistics.rough ? 'colour' : settings.clumps;
  const textured = texturedTiles(hole, tiles, neighbourhoodMap, clumps, checkpoint);
  const pixelFor = (cell: number, origin: number) =>
    donors.pixelFor(cell, origin, textured[tileAt(cell % hole.width, cell / hole.width, hole.width)] > 0);

  const startWalks = (cells: Int32Array, radius: number, choose: typeof pixelFor) => {
    const model = {
      hole,
      hidden,
      update,
      border,
      neighbourhoodIds: neighbourhoodMap.neighbourhoodIds,
      neighbourhoods: neighbourhoodMap.withRadius(radius),
    };
    const onResolve: OnResolve = (cell, origin) => {
      map.position[cell] = choose(cell, origin);
      map.input[cell] = collage.sources.length;
    };
    return new CoalescingWalks(model, cells, new Random(seed), onResolve, checkpoint);
  };

  // A walk's distribution does not depend on the other walks, so a trial follows only those of a few windows, through
  // the real hole. Walks that outlast the trial would have ended on some known pixel, so they take a random one.
  const tryRadius = (radius: number) => {
    const windows = statistics.holeWindows.slice(0, TRIAL_WINDOWS);
    const cells = cellsIn(hole, windows, checkpoint);
    const walks = startWalks(cells, radius, (cell, origin) =>
      pixelFor(cell, hole.samples[origin] ? donors.anyPixel(origin) : origin),
    );
    runWalks(walks, TRIAL_STEPS, checkpoint);
    const clustering = statistics.filledClustering(windows);
    for (const cell of cells) map.input[cell] = IN_PLACE;
    return clustering;
  };

  // A separate source has its own texture, which the tightest radius breaks up least.
  const autoRadius = () =>
    task.source ? tightestRadius(update) : matchRadius(statistics.knownClustering, update, tryRadius);
  const radius = settings.radius ?? neighbourhoodMap.fixedRadius ?? autoRadius();
  const cells = cellsIn(hole, map.boxes, checkpoint);
  const walks = startWalks(cells, radius, pixelFor);
  runWalks(walks, 100_000 + 4 * cells.length, () => {
    // Walks thin out as 1 / t, so the logarithm of their number follows the effort.
    work.progress(1 - Math.log1p(walks.live) / Math.log1p(cells.length));
    work.preview(() => collage);
  });
  work.progress(1);
  return { collage, radius, anisotropy: neighbourhoodMap.anisotropy, ...statistics.measure() };
}

/**
 * 1 for each tile whose clumps carry texture, not one colour. `auto` keeps that for wide holes, where flat colour would
 * show. In a narrow hole one colour is the better guess, and with repeats it is exact.
 */
function texturedTiles(
  hole: Mask,
  tiles: TileSet,
  neighbourhoodMap: NeighbourhoodMap,
  clumps: VoterSettings['clumps'],
  checkpoint: () => void,
) {
  const textured = new Uint8Array(neighbourhoodMap.neighbourhoodIds.length);
  if (clumps !== 'auto') return clumps === 'texture' ? textured.fill(1) : textured;
  for (const tile of coverTiles(innerTiles(tiles, hole, checkpoint), TILE, 3, checkpoint).list) {
    textured[tile] = Number(neighbourhoodMap.neighbourhoodIds[tile] >= neighbourhoodMap.repeatingCount);
  }
  return textured;
}

/**
 * Runs the walks to their end. The limits are for those that would take very long or for ever, as in a long slit or a
 * hole with no known rim.
 */
function runWalks(walks: CoalescingWalks, lastStep: number, report: () => void): void {
  const maxMoves = 2e6 + 150 * walks.live;
  for (let moves = 0; walks.live > 0 && walks.steps < lastStep && moves < maxMoves; moves += MOVES_BETWEEN_REPORTS) {
    walks.advance(MOVES_BETWEEN_REPORTS, lastStep);
    report();
  }
  walks.resolveRemaining();
}

/** The marked cells of boxes that do not overlap. */
function cellsIn(mask: Mask, boxes: Box[], checkpoint: () => void): Int32Array {
  let count = 0;
  for (const box of boxes) {
    checkpoint();
    count += countMarked(mask, box);
  }
  const cells = new Int32Array(count);
  count = 0;
  for (const box of boxes) {
    checkpoint();
    for (let y = box.y; y < box.y + box.height; y++) {
      for (let at = y * mask.width + box.x, end = at + box.width; at < end; at++) {
        if (mask.samples[at]) cells[count++] = at;
      }
    }
  }
  return cells;
}
