import { addressOf } from '../../runtime/wasm';
import type { Kernel } from '../../runtime/work';
import { bindQuilt, type Quilt } from './quilt';

/** The cost of the seams in each square block of the canvas. A chunk adds up one row of blocks. */
export interface SeamCosts {
  quilt: Quilt;
  blockSize: number;
  /** The number of blocks in a row of `sums`. */
  columns: number;
  sums: Float32Array;
}

export default {
  name: 'quilt-seam-costs',
  run({ quilt, blockSize, columns, sums }, chunk) {
    const top = chunk * blockSize;
    bindQuilt(quilt).sumSeamCosts(addressOf(sums), columns, blockSize, top, Math.min(quilt.height, top + blockSize));
  },
} satisfies Kernel<SeamCosts>;
