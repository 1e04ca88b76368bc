import type { Kernel } from '../../runtime/work';
import { loopsFor, type Quilt } from './quilt';

/** Sums the cost of the seams in each square of the canvas. A piece is a row of squares. */
export interface Survey {
  quilt: Quilt;
  side: number;
  columns: number;
  sums: Float32Array;
}

export default {
  name: 'quilt-survey',
  run({ quilt, side, columns, sums }, row) {
    loopsFor(quilt).survey(sums.byteOffset, columns, side, row * side, Math.min(quilt.height, (row + 1) * side));
  },
} satisfies Kernel<Survey>;
