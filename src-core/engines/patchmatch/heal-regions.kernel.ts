import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { runSerial } from './nnf/matching';
import { fillRegion, type Fill } from './fill';
import type { Region } from './regions';

/** Each chunk fills a whole region. */
export default {
  name: 'heal-regions',
  run({ fill, regions }, chunk, checkpoint) {
    withArena((arena) => runSerial(fillRegion(arena, fill, regions[chunk], { checkpoint }), checkpoint));
  },
} satisfies Kernel<{ fill: Fill; regions: Region[] }>;
