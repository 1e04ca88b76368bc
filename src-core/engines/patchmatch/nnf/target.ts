import type { Box, Size } from '../../../numeric/box';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import bindFeatures from './features.generated';
import { NNF_MATCH, NNF_WORDS, OVERLAP_WORDS, INACTIVE, LANES, SIDE } from './layout';

/**
 * The result at one level of the pyramid, with its nearest-neighbour field (NNF): a grid of overlapping patches, each
 * matched with a source patch. Patch (column, row) has its top left at `step` times that. The planes are as large as
 * the patches need, which is a little more than `box`.
 */
export interface Target extends Size {
  /** Where it lies in the whole result, in pixels of its level. */
  box: Box;
  step: number;
  columns: number;
  rows: number;
  /** `LANES` to a pixel: what is known, and elsewhere the latest vote. */
  pixels: Int16Array;
  /** How much each pixel counts in a match, from 0 to `FULL_WEIGHT`. */
  weights: Int16Array;
  /** 1 where the vote decides the pixel. */
  isUnknown: Uint8Array;
  /** `NNF_WORDS` to a patch. */
  nnf: Int32Array;
  /** The rows at the edges of each band as they were before a pass, which the bands beside it read. */
  previousNnf: Int32Array;
  /** For each x, and each y, the patches over it: see `OVERLAP_WORDS`. */
  overlapsAcross: Int32Array;
  overlapsDown: Int32Array;
}

/** A target whose planes and NNF are all yet to be written. */
export function createTarget(arena: Arena, box: Box, step: number): Target {
  const count = (length: number) => Math.max(1, Math.ceil((length - SIDE + step) / step));
  const [columns, rows] = [count(box.width), count(box.height)];
  const [width, height] = [columns, rows].map((patches) => (patches - 1) * step + SIDE);
  return {
    box,
    step,
    columns,
    rows,
    width,
    height,
    pixels: arena.take(Int16Array, LANES * width * height),
    weights: arena.take(Int16Array, width * height),
    isUnknown: arena.take(Uint8Array, width * height),
    nnf: arena.take(Int32Array, NNF_WORDS * columns * rows),
    previousNnf: arena.take(Int32Array, NNF_WORDS * columns * rows),
    overlapsAcross: overlapTable(arena, columns, step),
    overlapsDown: overlapTable(arena, rows, step),
  };
}

/** Another target with the same known pixels and weights, for a second attempt. */
export function copyTarget(arena: Arena, target: Target): Target {
  const pixels = arena.take(Int16Array, target.pixels.length);
  const nnf = arena.take(Int32Array, target.nnf.length);
  pixels.set(target.pixels);
  nnf.set(target.nnf);
  return { ...target, pixels, nnf };
}

/** The box around the centres of the source patches that the NNF points to. */
export function matchedBox({ nnf }: Target): Box | undefined {
  let [left, top, right, bottom] = [0xffff, 0xffff, 0, 0];
  for (let at = NNF_MATCH; at < nnf.length; at += NNF_WORDS) {
    if (nnf[at] === INACTIVE) continue;
    left = Math.min(left, nnf[at] & 0xffff);
    right = Math.max(right, nnf[at] & 0xffff);
    top = Math.min(top, nnf[at] >> 16);
    bottom = Math.max(bottom, nnf[at] >> 16);
  }
  if (right < left) return undefined;
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

function overlapTable(arena: Arena, patches: number, step: number): Int32Array {
  const table = arena.zeros(Int32Array, OVERLAP_WORDS * ((patches - 1) * step + SIDE));
  bindFeatures(arena.memory).listOverlaps(addressOf(table), patches, step);
  return table;
}
