import { cellDistance, covers, samplesOf } from './grid';

/** With this much masking, a difference looks half as large. */
const HALF_MASKED: f32 = 8;
/** One broken line is worse than many faint steps, so the cost is about quadratic from this difference to four times it. */
const PLAIN: f32 = 20;

/** How much a seam shows, for each pixel of its length. */
export function visibility(difference: f32, masking: f32): f32 {
  const seen = (difference * HALF_MASKED) / (HALF_MASKED + masking);
  return 0.5 * seen * (1 + min<f32>(4, seen / PLAIN));
}

/** That of a seam between two pieces at a cell, or -1 if one of them does not reach it. */
export function mismatch(a: i32, b: i32, slot: i32): f32 {
  if (!covers(a, slot) || !covers(b, slot)) return -1;
  const first = samplesOf(a, slot);
  const second = samplesOf(b, slot);
  return visibility(cellDistance(first, second), 0.5 * <f32>(<i32>load<u8>(first, 7) + load<u8>(second, 7)));
}
