import type { Box } from '../../numeric/box';
import type { Random } from '../../numeric/random';
import { SIDE, type Axis } from './periods';
import type { Quilt } from './quilt';

/** A cell along one axis at which a window's corner may lie, and the pixels to which it may slide from there. */
export interface Stop {
  cell: number;
  least: number;
  most: number;
  /** How many periods the piece is moved by, where there is a beat. */
  beat: number;
}

export interface Placing {
  quilt: Quilt;
  random: Random;
  window: Box;
  /** The part of the window, in its own coordinates, that must come from inside a sample. */
  needed: Box;
  fixed?: Axis;
}

/** A search covers at most this many cells each way, so its time has a bound. */
export const MOST_STOPS = 96;

/** Where on a sheet to look for a piece. A thorough search leaves out no place, and is for when all else fails. */
export function stopsAlong(placing: Placing, sheetIndex: number, axis: Axis, isThorough: boolean): Stop[] {
  const { quilt, window, needed, random } = placing;
  const { step, sheets } = quilt.atlas;
  const [sheet, side] = [sheets[sheetIndex], SIDE[axis]];
  let least = sheet[axis] - needed[axis];
  let most = least + sheet[side] - needed[side];
  if (placing.fixed === axis && !isThorough) {
    least = Math.max(least, sheet[axis] + window[axis] - 1);
    most = Math.min(most, sheet[axis] + window[axis] + 1);
  }
  const span = (MOST_STOPS - 2) * step;
  if (!isThorough && most - least > span) {
    // Drawn from a wider range and pushed back in, so that the sheet's edges are seen as often as its middle.
    least = Math.max(least, Math.min(most - span, least - span + random.below(most - least + span)));
    most = least + span;
  }

  const stops: Stop[] = [];
  const add = (from: number, to: number, beat: number) => {
    for (let cell = Math.round(from / step); from <= to && cell <= Math.round(to / step); cell++) {
      stops.push({ cell, least: Math.max(from, (cell - 1) * step), most: Math.min(to, (cell + 1) * step), beat });
    }
  };
  const beat = quilt.beats[axis];
  if (!beat || isThorough) {
    add(least, most, 0);
    return stops;
  }
  const { period, canvasPeriod, phases, slack } = beat;
  const half = window[side] / 2;
  const inStep = sheet[axis] + phases[sheetIndex] + ((window[axis] + half) * period) / canvasPeriod - half;
  for (let k = Math.ceil((least - slack - inStep) / period); inStep + k * period <= most + slack; k++) {
    const centre = Math.round(inStep + k * period);
    add(Math.max(least, centre - slack), Math.min(most, centre + slack), k);
  }
  return stops;
}
