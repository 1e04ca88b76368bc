// The rules that write to the universe cell by cell, and not a tile at a time.
import type { Point } from '../../../numeric/box';
import { Random } from '../../../numeric/random';
import { stepVoters } from '../voters/step';
import { createNeighbourhood } from '../voters/neighbourhood';
import { wrapCell, centred, isOnGrid } from '../grid';
import type { Universe } from '../universe';
import type { LineRule, VoterRule } from '../rules/rule';

/** Writes the row under the last one written. `start` is the row of step 0. */
export function stepLine(universe: Universe, { weights, outcomes }: LineRule, start: Point & { width: number }): void {
  const { grid } = universe.layout;
  const range = weights.length >> 1;
  const y = start.y + universe.step++;
  if (!isOnGrid(grid, 0, y + 1)) return;
  const growth = range * universe.step;
  const { x: left, width } = grid.width > 0 ? centred(grid) : { x: start.x - growth, width: start.width + 2 * growth };
  const above = Array.from({ length: width + 2 * range }, (_, i) => {
    const place = { x: left - range + i, y };
    const cell = isOnGrid(grid, place.x, y) ? place : wrapCell(grid, place);
    return cell ? universe.get(cell.x, cell.y) : 0;
  });
  for (let x = 0; x < width; x++) {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * above[x + i];
    if (outcomes[sum] > 0) universe.set(left + x, y + 1, outcomes[sum]);
  }
}

/** One step of the voter model. Each step has its own random stream, so a run can resume from any snapshot. */
export function stepVoterRule(universe: Universe, rule: VoterRule, seed: number): void {
  const { grid } = universe.layout;
  const { x: left, y: top, width, height } = centred(grid);
  const opinions = new Int32Array(width * height);
  for (let y = 0, i = 0; y < height; y++)
    for (let x = 0; x < width; x++) opinions[i++] = universe.get(left + x, top + y);
  const neighbourhood = createNeighbourhood({ shape: 'round', radius: rule.neighbourhood === 'moore' ? 1.5 : 1 });
  const border = grid.topology === 'P' ? 'reflect' : 'wrap';
  const random = new Random(seed, 1, universe.step++);
  stepVoters({ width, height, opinions }, { neighbourhood, update: 'asynchronous', border }, random);
  for (let y = 0, i = 0; y < height; y++)
    for (let x = 0; x < width; x++) universe.set(left + x, top + y, opinions[i++]);
}
