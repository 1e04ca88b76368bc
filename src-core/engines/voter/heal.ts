import type { Box } from '../../numeric/box';
import { healSources, type HealTask } from '../heal-task';
import { countMarked, type Mask } from '../../image/mask';
import { Random } from '../../numeric/random';
import { createSourceMap, IN_PLACE, type Collage } from '../../image/source-map';
import type { Work } from '../../runtime/work';
import { Donors } from './donors';
import { layOut, type Layout, type ShapeSettings } from './layout';
import type { Border, Update } from '../../generators/automata/voters/neighbourhood';
import { matchRadius, tightestRadius } from './radius';
import { Survey, type Measures } from './survey';
import { cover, holeTiles, innerTiles, strips, TILE, tileAt, type Tiles } from './tiles';
import { BackwardWalk, type Settle } from './walk';

interface VoterSettings extends ShapeSettings {
  update: Update;
  border: Border;
  clumps: 'auto' | 'colour' | 'texture';
}

interface VoterFill extends Measures {
  collage: Collage;
  radius: number;
}

const MOVES_BETWEEN_REPORTS = 1 << 12;
const TRIAL_WINDOWS = 40;
const TRIAL_STEPS = 10_000;

/** Sprott's method: the cells of the hole copy random neighbours until all their opinions come from the good data. */
export function healByVoting(task: HealTask, settings: VoterSettings, seed: number, work: Work): VoterFill {
  const { hole, hidden } = task;
  const { update, border } = settings;
  const { checkpoint } = work;
  const tiles = holeTiles(hole, task.bounds, checkpoint);
  const map = createSourceMap(hole, strips(tiles, checkpoint));
  const collage = { map, sources: healSources(task) };
  const layout = layOut(task, tiles, settings, checkpoint);
  const survey = new Survey(task, map, tiles, checkpoint);
  const donors = new Donors(task, seed, checkpoint);
  const clumps = settings.clumps === 'auto' && !survey.rough ? 'colour' : settings.clumps;
  const textured = texturedTiles(hole, tiles, layout, clumps, checkpoint);
  const pixelFor = (cell: number, origin: number) =>
    donors.pixelFor(cell, origin, textured[tileAt(cell % hole.width, cell / hole.width, hole.width)] > 0);

  const startWalk = (cells: Int32Array, radius: number, choose: typeof pixelFor) => {
    const electorate = { hole, hidden, update, border, kinds: layout.kinds, neighbourhoods: layout.at(radius) };
    const settle: Settle = (cell, origin) => {
      map.position[cell] = choose(cell, origin);
      map.input[cell] = collage.sources.length;
    };
    return new BackwardWalk(electorate, cells, new Random(seed), settle, checkpoint);
  };

  // Walks need no others to be right, so a trial follows only those of a few windows, through the real hole.
  // Those that outlast it would have ended on some known pixel, and any will do.
  const tryRadius = (radius: number) => {
    const windows = survey.holeWindows.slice(0, TRIAL_WINDOWS);
    const cells = cellsIn(hole, windows, checkpoint);
    const walk = startWalk(cells, radius, (cell, origin) =>
      pixelFor(cell, hole.samples[origin] ? donors.anyPixel(origin) : origin),
    );
    finish(walk, TRIAL_STEPS, checkpoint);
    const clustering = survey.filledClustering(windows);
    for (const cell of cells) map.input[cell] = IN_PLACE;
    return clustering;
  };

  // Another picture brings its own clumps, and the tightest radius breaks it up least.
  const autoRadius = () =>
    task.source ? tightestRadius(update) : matchRadius(survey.knownClustering, update, tryRadius);
  const radius = settings.radius ?? layout.fixedRadius ?? autoRadius();
  const cells = cellsIn(hole, map.boxes, checkpoint);
  const walk = startWalk(cells, radius, pixelFor);
  finish(walk, 100_000 + 4 * cells.length, () => {
    // Walks thin out as 1 / t, so the logarithm of their number follows the effort.
    work.progress(1 - Math.log1p(walk.live) / Math.log1p(cells.length));
    work.preview(() => collage);
  });
  work.progress(1);
  return { collage, radius, ...survey.measure() };
}

/** Flat colour shows only in a wide hole. In a narrow one it is the better guess, and with repeats it is exact. */
function texturedTiles(
  hole: Mask,
  tiles: Tiles,
  layout: Layout,
  clumps: VoterSettings['clumps'],
  checkpoint: () => void,
) {
  const textured = new Uint8Array(layout.kinds.length);
  if (clumps !== 'auto') return clumps === 'texture' ? textured.fill(1) : textured;
  for (const tile of cover(innerTiles(tiles, hole, checkpoint), TILE, 3, checkpoint).list) {
    textured[tile] = Number(layout.kinds[tile] >= layout.repeatingKinds);
  }
  return textured;
}

/** The limits are for walks that would take very long or for ever, as in a long slit or a hole with no known rim. */
function finish(walk: BackwardWalk, lastStep: number, report: () => void): void {
  const mostMoves = 2e6 + 150 * walk.live;
  for (let moves = 0; walk.live > 0 && walk.steps < lastStep && moves < mostMoves; moves += MOVES_BETWEEN_REPORTS) {
    walk.advance(MOVES_BETWEEN_REPORTS, lastStep);
    report();
  }
  walk.strand();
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
