import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import type { Box } from '../../numeric/box';
import type { Raster } from '../raster';
import { writeEquations, type Seams } from './equations';
import { fieldAdder, rowOf } from './grid';
import { solve } from './solver';

/** `window` is solved and `core` is written. The window may pass the map's edge where that wraps. */
export interface SeamTile {
  core: Box;
  window: Box;
  reach: number;
}

/** Only the sources are read, as other tiles are changing `gathered`. */
interface SeamJob extends Seams {
  gathered: Raster;
  tiles: SeamTile[];
}

export default {
  name: 'seams',
  run(job, piece, checkpoint) {
    const { core, window, reach } = job.tiles[piece];
    withArena((arena) => {
      const written = writeEquations(arena, job, window, reach, checkpoint);
      if (!written) return;
      const { equations, inputs } = written;
      const correction = solve(arena, equations, reach > 32 ? 4 : 3, checkpoint);
      const add = fieldAdder(arena, job.gathered, core.width);
      for (let y = core.y - window.y; y < core.y + core.height - window.y; y++) {
        const { base, first, end } = rowOf(equations.grid, y + 1);
        const x = Math.max(first - 1, core.x - window.x);
        const count = Math.min(end - 1, core.x + core.width - window.x) - x;
        if (count <= 0) continue;
        const position = (window.y + y) * job.map.width + window.x + x;
        add(
          position,
          count,
          inputs.bytes.byteOffset + y * window.width + x,
          correction.byteOffset + 16 * (base + x + 1),
        );
      }
    });
  },
} satisfies Kernel<SeamJob>;
