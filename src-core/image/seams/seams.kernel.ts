import { withArena, type Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Kernel } from '../../runtime/work';
import type { Box } from '../../numeric/box';
import { CELL_FLOATS } from '../../numeric/poisson/layout';
import { solvePoisson } from '../../numeric/poisson/multigrid';
import { rowOf } from '../../numeric/poisson/span-grid';
import type { Raster } from '../raster';
import { fieldAdder } from './field-adder';
import { buildSeamSystem, type Seams } from './seam-system';

/** `window` is solved and `core` is written. The window may pass the map's edge where that wraps. */
export interface SeamTile {
  core: Box;
  window: Box;
  decayLength: number;
}

/** A chunk is a tile. Only the sources are read, as other tiles are changing `gathered`. */
interface SeamJob extends Seams {
  gathered: Raster;
  tiles: SeamTile[];
  findsLight: boolean;
}

/** For the change of light: loose cuts, which average over some 50 pixels, and of which only the starkest are outlines. */
const LIGHT_EDGE_FACTOR = 3.5;
const LIGHT_CUT_WEIGHT = 0.01;

export default {
  name: 'seams',
  run(job, chunk, checkpoint) {
    const { core, window, decayLength } = job.tiles[chunk];
    withArena((arena) => {
      const light = job.findsLight ? findLight(arena, job, window, decayLength, checkpoint) : undefined;
      const built = buildSeamSystem(arena, { ...job, light }, window, decayLength, checkpoint);
      if (!built) return;
      const { system, inputs } = built;
      // Strong screening makes the system better conditioned.
      const iterations = decayLength > 32 ? 4 : 3;
      const correction = solvePoisson(arena, system, iterations, checkpoint);
      const add = fieldAdder(arena, job.gathered, core.width);
      for (let y = core.y - window.y; y < core.y + core.height - window.y; y++) {
        const { base, first, end } = rowOf(system.grid, y + 1);
        const x = Math.max(first - 1, core.x - window.x);
        const count = Math.min(end - 1, core.x + core.width - window.x) - x;
        if (count <= 0) continue;
        const position = (window.y + y) * job.map.width + window.x + x;
        const marks = addressOf(inputs.bytes, y * window.width + x);
        add(position, count, marks, addressOf(correction, CELL_FLOATS * (base + x + 1)));
      }
    });
  },
} satisfies Kernel<SeamJob>;

function findLight(arena: Arena, job: Seams, window: Box, decayLength: number, checkpoint: () => void) {
  const edge = LIGHT_EDGE_FACTOR * job.rimEdge;
  const loose = { ...job, sources: job.guides, role: undefined, edge, rimEdge: edge, cutWeight: LIGHT_CUT_WEIGHT };
  const built = buildSeamSystem(arena, loose, window, decayLength, checkpoint);
  return built && solvePoisson(arena, built.system, 4, checkpoint);
}
