import { Arena } from '../../work/arena';
import type { Kernel } from '../../work/work';
import { runHere } from '../matching';
import { fillRegion, type Fill } from './fill';
import type { Region } from './regions';

/** Fills a whole region in each piece. */
export default {
  name: 'heal-regions',
  run({ fill, regions }, piece, checkpoint) {
    const arena = new Arena();
    try {
      runHere(fillRegion(arena, fill, regions[piece], { checkpoint }), checkpoint);
    } finally {
      arena.close();
    }
  },
} satisfies Kernel<{ fill: Fill; regions: Region[] }>;
