import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { addressOf } from '../../runtime/wasm';
import { ENTRY_BIAS, ENTRY_LENGTH, ENTRY_PRIORITIES } from './layout';

/**
 * Each texture's priority at each of some pixels. A pixel is labelled with the texture whose priority plus offset is
 * highest, and in a tie with the first such. A label is a texture's index plus 1.
 */
export interface PriorityField {
  priorities: Int16Array[];
  /** The label that paint forces on each pixel, or 0 where the pixel is free. */
  painted?: Uint8Array;
}

/** A priority field whose pixels are a picture's, row by row. */
export interface PriorityImage extends Size, PriorityField {
  wrap: Wrap;
}

/** A priority image with the offsets that were solved for, and the labels that they give. */
export interface LabelMap extends PriorityImage {
  labels: Uint8Array;
  offsets: Int32Array;
  /** Of the whole result as asked for, and of its free pixels. */
  shares: number[];
  fractions: number[];
  paintedCounts: number[];
}

/** Writes one entry of a priority table for WebAssembly. Both arrays are in the arena. */
export function setTableEntry(table: Int32Array, index: number, priorities: Int16Array, bias: number): void {
  table[ENTRY_LENGTH * index + ENTRY_PRIORITIES] = addressOf(priorities);
  table[ENTRY_LENGTH * index + ENTRY_BIAS] = bias;
}
