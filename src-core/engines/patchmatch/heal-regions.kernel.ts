import { withArena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { fillRegion, type Fill } from './fill';
import { runSerial } from './nnf/matching';
import type { Region } from './regions';
import type { StructureOutput } from './structure/structure';

/** Each chunk fills a whole region. */
export default {
  name: 'heal-regions',
  run({ fill, regions, outputs }, chunk, checkpoint) {
    withArena((arena) =>
      runSerial(fillRegion(arena, fill, regions[chunk], outputs[chunk], { checkpoint }), checkpoint),
    );
  },
} satisfies Kernel<{ fill: Fill; regions: Region[]; outputs: (StructureOutput | undefined)[] }>;
