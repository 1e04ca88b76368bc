import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { runHere } from './nnf/matching';
import { fillRegion, type Fill } from './fill';
import type { Region } from './regions';

/** Fills a whole region in each piece. */
export default {
  name: 'heal-regions',
  run({ fill, regions }, piece, checkpoint) {
    withArena((arena) => runHere(fillRegion(arena, fill, regions[piece], { checkpoint }), checkpoint));
  },
} satisfies Kernel<{ fill: Fill; regions: Region[] }>;
