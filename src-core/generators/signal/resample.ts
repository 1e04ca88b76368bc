import type { Size } from '../../numeric/box';
import { fold, type Edge } from '../../numeric/edges';
import type { Filter } from '../../numeric/filters';
import { rowResampler } from '../../numeric/resample';
import type { SignalGrid } from './grid';

/** A signal at another size, mirrored at the edges that do not wrap. At the same size, it returns the same array. */
export function resample(values: Float32Array, from: SignalGrid, to: Size, filter: Filter, checkpoint: () => void) {
  if (from.width === to.width && from.height === to.height) return values;
  const x: Edge = (at, side) => fold(at, side, from.wrapsAcross);
  const y: Edge = (at, side) => fold(at, side, from.wrapsDown);
  const source = { width: from.width, height: from.height, channels: 1, samples: values };
  const readRow = rowResampler(source, to, filter, { x, y });
  const result = new Float32Array(to.width * to.height);
  for (let row = 0; row < to.height; row++) {
    checkpoint();
    readRow(row, result.subarray(row * to.width, (row + 1) * to.width));
  }
  return result;
}
