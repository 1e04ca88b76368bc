import { wasmModule } from '../../runtime/wasm';
import type { Loops } from '../../runtime/loops';
import { bytes } from './healing.generated';

/** The exports of assembly/healing.ts. */
export const healLoops =
  wasmModule<
    Loops<
      | ('addToMean' | 'addToVariance' | 'drawMean' | 'energy' | 'takeCheaper' | 'measureDoubt')
      | ('copyPixels' | 'ignoreOpen' | 'restIdleCells' | 'weigh')
      | ('addToBlocks' | 'enlargeField' | 'writeFollowing' | 'writeSurface')
      | ('enlargeRow' | 'growSquares' | 'recordRow' | 'cheapest' | 'rate')
    >
  >(bytes);
