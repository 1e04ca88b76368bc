import { Arena } from '../../work/arena';
import type { Kernel } from '../../work/work';
import type { Box } from '../box';
import { wrap } from '../edges';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../raster';
import { IN_PLACE, type SourceMap } from '../source-map';
import { Joins, type Barred } from './joins';
import { createEquations, solve, type Equations } from './solver';

/** `window` is solved and `core` is written. The window may pass the map's edge where that wraps. */
export interface SeamTile {
  core: Box;
  window: Box;
  reach: number;
}

export interface SeamJob {
  gathered: Raster;
  sources: Raster[];
  /** Set if the sources are normal maps. */
  normalRole?: string;
  map: SourceMap;
  guides: Raster[];
  barred: Barred[];
  edge: number;
  tiles: SeamTile[];
}

/** The rim holds more firmly than a cut, as one of its sides is true. */
const RIM_WEIGHT = 2;

export default {
  name: 'seams',
  run(job, piece, checkpoint) {
    const tile = job.tiles[piece];
    const arena = new Arena();
    try {
      const equations = createEquations(arena, { width: tile.window.width + 2, height: tile.window.height + 2 });
      if (!writeEquations(job, tile, equations, checkpoint)) return;
      apply(job, tile, solve(arena, equations, tile.reach > 32 ? 4 : 3, checkpoint));
    } finally {
      arena.close();
    }
  },
} satisfies Kernel<SeamJob>;

/** Returns whether there is any seam. Only the sources are read, as other tiles are changing `gathered`. */
function writeEquations(job: SeamJob, { window, reach }: SeamTile, equations: Equations, checkpoint: () => void) {
  const { map, barred } = job;
  const { input } = map;
  const { links, loads, width } = equations;
  const joins = new Joins(map, job.sources, barred, job.normalRole);
  const guide = job.guides.every((raster, k) => raster.samples === job.sources[k].samples)
    ? joins
    : new Joins(map, job.guides, barred);
  const tie = Math.max(1 / reach ** 2, 1e-7);
  let seams = 0;

  /** `side` is 0 for the edge to the right of `p`, and 1 for the one below. `from` and `to` index the equations. */
  function link(p: number, q: number, side: number, from: number, to: number): void {
    const [pMoved, qMoved] = [input[p] !== IN_PLACE, input[q] !== IN_PLACE];
    if (pMoved && joins.continues(p, q, 1 - side, side)) return void (links[from + side] = 1);
    if (!(pMoved || joins.isReadable(0, p)) || !(qMoved || joins.isReadable(0, q))) return;
    joins.measure(p, q, 1 - side, side);
    if (guide !== joins) guide.measure(p, q, 1 - side, side);
    const weight = stiffness(guide.mismatch, job.guides[0], job.edge) * (pMoved && qMoved ? 1 : RIM_WEIGHT);
    links[pMoved && qMoved ? from + side : (pMoved ? from : to) + 2] += weight;
    for (let c = 0; c < 4; c++) {
      if (pMoved) loads[from + c] -= weight * joins.mismatch[c];
      if (qMoved) loads[to + c] += weight * joins.mismatch[c];
    }
    seams++;
  }

  const columns = Int32Array.from({ length: window.width }, (_, x) => wrap(window.x + x, map.width));
  for (let y = 0; y < window.height; y++) {
    if (y % 16 === 0) checkpoint();
    const row = wrap(window.y + y, map.height) * map.width;
    const below = y + 1 < window.height ? wrap(window.y + y + 1, map.height) * map.width : -1;
    for (let x = 0, at = 4 * ((y + 1) * width + 1); x < window.width; x++, at += 4) {
      const p = row + columns[x];
      const moved = input[p] !== IN_PLACE;
      if (moved) links[at + 2] += tie;
      if (x + 1 < window.width && (moved || input[row + columns[x + 1]])) link(p, row + columns[x + 1], 0, at, at + 4);
      if (below >= 0 && (moved || input[below + columns[x]])) link(p, below + columns[x], 1, at, at + 4 * width);
    }
  }
  return seams > 0;
}

/** A great mismatch is an edge between two things and not a seam, so it gives way and does not bleed. */
function stiffness(mismatch: Float32Array, guide: Raster, edge: number): number {
  const colours = colourChannels(guide);
  let squares = 0;
  for (let c = 0; c < colours; c++) squares += mismatch[c] ** 2;
  // It must fall to nothing, as even a faint hold along a whole object would tint the fill.
  const slack = Math.max(0, 1 - (squares / (colours * (edge * whiteOf(guide)) ** 2)) ** 2);
  return slack * slack + 1e-4;
}

function apply({ gathered, map }: SeamJob, { core, window }: SeamTile, correction: Float32Array): void {
  const { samples, channels, depth } = gathered;
  const white = whiteOf(gathered);
  const alpha = hasAlpha(gathered) ? channels - 1 : -1;
  for (let y = core.y; y < core.y + core.height; y++) {
    let at = 4 * ((y - window.y + 1) * (window.width + 2) + core.x - window.x + 1);
    for (let p = y * map.width + core.x, end = p + core.width; p < end; p++, at += 4) {
      if (map.input[p] === IN_PLACE) continue;
      for (let c = 0, i = p * channels; c < channels; c++, i++) {
        const value = samples[i] + correction[at + c];
        if (depth !== 32) samples[i] = Math.max(0, Math.min(white, value + 0.5));
        else samples[i] = Math.max(Math.min(0, samples[i]), c === alpha ? Math.min(1, value) : value);
      }
    }
  }
}
