import { wasmModule } from '../../runtime/wasm';
import { bytes } from './edging.generated';

type Loop = 'findEdges' | 'placePoints' | 'findRuns' | 'findRim' | 'enterBorders' | 'blurCreases' | 'castShadows';

export const edgingOn = wasmModule<Record<Loop, (...values: number[]) => number>>(bytes);
