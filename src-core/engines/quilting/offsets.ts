import type { Box } from '../../numeric/box';
import type { Random } from '../../numeric/random';
import { SIDE, type Axis } from './axes';
import type { Quilt } from './quilt';
import type { Site } from './sites';

/** Along one axis of the atlas, a cell at which a patch's top left may lie. */
export interface CandidateOffset {
  cell: number;
  /** The range of pixels within which the refinement may move it. */
  min: number;
  max: number;
  /** On a lattice, the shift between the canvas and the exemplar in whole periods. Otherwise 0. */
  periods: number;
}

/** What limits where a site's patch may come from. */
export interface Placement extends Pick<Site, 'window' | 'lockedAxis'> {
  quilt: Quilt;
  random: Random;
  /** The part of the window, in its own coordinates, that must come from inside an exemplar. */
  required: Box;
}

/** A search covers at most this many cells each way, which bounds its time. A larger entry is searched in part. */
export const MAX_OFFSETS = 96;

/**
 * The offsets to try along one axis of an atlas entry. The fallback is for when no other search has found a candidate:
 * it covers the whole entry, and ignores the lattice's phase and the locked axis.
 */
export function candidateOffsets(
  placement: Placement,
  entryIndex: number,
  axis: Axis,
  isFallback: boolean,
): CandidateOffset[] {
  const { quilt, window, required, random } = placement;
  const { cellSize, entries } = quilt.atlas;
  const entry = entries[entryIndex];
  const side = SIDE[axis];
  let min = entry[axis] - required[axis];
  let max = min + entry[side] - required[side];
  if (placement.lockedAxis === axis && !isFallback) {
    min = Math.max(min, entry[axis] + window[axis] - 1);
    max = Math.min(max, entry[axis] + window[axis] + 1);
  }
  const range = (MAX_OFFSETS - 2) * cellSize;
  if (!isFallback && max - min > range) {
    // The start is drawn from a wider interval and clamped, so that the entry's edges are not searched less often.
    min = Math.max(min, Math.min(max - range, min - range + random.below(max - min + range)));
    max = min + range;
  }

  const offsets: CandidateOffset[] = [];
  const addRange = (from: number, to: number, periods: number) => {
    if (from > to) return;
    for (let cell = Math.round(from / cellSize); cell <= Math.round(to / cellSize); cell++) {
      offsets.push({
        cell,
        min: Math.max(from, (cell - 1) * cellSize),
        max: Math.min(to, (cell + 1) * cellSize),
        periods,
      });
    }
  };
  const lattice = quilt.lattice[axis];
  if (!lattice || isFallback) {
    addRange(min, max, 0);
    return offsets;
  }
  const { period, canvasPeriod, phases, tolerance } = lattice;
  const half = window[side] / 2;
  // An offset at which the patch's centre is in phase with the canvas. The others are whole periods from it.
  const inPhase = entry[axis] + phases[entryIndex] + ((window[axis] + half) * period) / canvasPeriod - half;
  for (let k = Math.ceil((min - tolerance - inPhase) / period); inPhase + k * period <= max + tolerance; k++) {
    const centre = Math.round(inPhase + k * period);
    addRange(Math.max(min, centre - tolerance), Math.min(max, centre + tolerance), k);
  }
  return offsets;
}
