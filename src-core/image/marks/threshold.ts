// From how strongly each pixel stands out to which pixels are marked.
import type { Size } from '../../numeric/box';
import { createMask, MARKED, type Mask } from '../mask';

export interface Marks {
  mask: Mask;
  /** `levels`: weaker marks were taken too. `soft`: much of the marks' fringe was left out. */
  kind: 'plain' | 'levels' | 'soft';
}

/** Of the strongest mark. Below it lies the noise of lossy formats. */
const NOISE = 1 / 16;
/** A strongest mark of no more than this is invisible, so the values are numbers and not paint. */
const INVISIBLE = 16.5 / 255;
const FLAT_SHARE = 0.8;
const SOFT_SHARE = 0.25;
const MIN_EVEN_PIXELS = 8;

/** Labels are all marked. Otherwise each mark counts from half its own strength, so a faint one beside a strong one does. */
export function findMarks(strengths: Float32Array, size: Size): Marks {
  const strongest = strengths[strongestPixel(strengths)];
  const mask = createMask(size);
  let weak = 0;
  let flat = 0;
  for (let i = 0; i < strengths.length; i++) {
    if (strengths[i] === 0) continue;
    mask.samples[i] = MARKED;
    if (strengths[i] >= strongest / 2) continue;
    weak++;
    if (isInFlatPatch(strengths, i, size.width)) flat++;
  }
  if (weak === 0) return { mask, kind: 'plain' };
  if (strongest <= INVISIBLE || flat >= FLAT_SHARE * weak) return { mask, kind: 'levels' };
  return traceMarks(strengths, size, NOISE * strongest, 1 / 2);
}

/**
 * Marks each connected area above `floor`, from `fraction` of its peak. An area under half the strongest counts only
 * if it is solid or even, which the ringing of a JPEG is not.
 */
export function traceMarks(strengths: Float32Array, size: Size, floor: number, fraction: number): Marks {
  const { width } = size;
  const half = strengths[strongestPixel(strengths)] / 2;
  const mask = createMask(size);
  const seen = new Uint8Array(strengths.length);
  const queue = new Uint32Array(strengths.length);
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  const columnSteps = [-1, 0, 1, -1, 1, -1, 0, 1];
  let [marked, fringe] = [0, 0];
  let hasFaint = false;
  for (let start = 0; start < strengths.length; start++) {
    if (seen[start] || !(strengths[start] > floor)) continue;
    let [peak, lowest] = [0, Infinity];
    let isSolid = false;
    let end = 0;
    queue[end++] = start;
    seen[start] = 1;
    for (let at = 0; at < end; at++) {
      const pixel = queue[at];
      peak = Math.max(peak, strengths[pixel]);
      lowest = Math.min(lowest, strengths[pixel]);
      let neighbours = 0;
      for (let k = 0; k < around.length; k++) {
        const column = (pixel % width) + columnSteps[k];
        const next = pixel + around[k];
        if (column < 0 || column >= width || !(strengths[next] > floor)) continue;
        neighbours++;
        if (!seen[next]) queue[end++] = next;
        seen[next] = 1;
      }
      isSolid ||= neighbours === around.length;
    }
    if (peak < half && !isSolid && !(lowest === peak && end >= MIN_EVEN_PIXELS)) continue;
    hasFaint ||= peak < half;
    for (let at = 0; at < end; at++) {
      const strength = strengths[queue[at]];
      if (strength >= fraction * peak) {
        mask.samples[queue[at]] = MARKED;
        marked++;
      } else if (strength > 2 * floor) fringe++;
    }
  }
  return { mask, kind: fringe > SOFT_SHARE * marked ? 'soft' : hasFaint ? 'levels' : 'plain' };
}

export function strongestPixel(strengths: Float32Array): number {
  let best = 0;
  for (let i = 1; i < strengths.length; i++) if (strengths[i] > strengths[best]) best = i;
  return best;
}

/** Whether it equals a neighbour in its row and one in its column, as in a label and not in a gradient. */
function isInFlatPatch(values: Float32Array, i: number, width: number): boolean {
  const value = values[i];
  return (
    (values[i - 1] === value || values[i + 1] === value) && (values[i - width] === value || values[i + width] === value)
  );
}
