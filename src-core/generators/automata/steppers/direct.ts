import type { Point } from '../../../numeric/box';
import { Random } from '../../../numeric/random';
import { stepVoters } from '../voters/step';
import { createNeighbourhood } from '../voters/neighbourhood';
import { cellBehind, centred, holds } from '../grid';
import type { Plane } from '../plane';
import type { LineRule, VoterRule } from '../rules/rule';

/** Writes the row under the last one written. `start` is the row of step 0. */
export function stepLine(plane: Plane, { weights, outcomes }: LineRule, start: Point & { width: number }): void {
  const { grid } = plane.layout;
  const range = weights.length >> 1;
  const y = start.y + plane.step++;
  if (!holds(grid, 0, y + 1)) return;
  const spread = range * plane.step;
  const { x: left, width } = grid.width > 0 ? centred(grid) : { x: start.x - spread, width: start.width + 2 * spread };
  const above = Array.from({ length: width + 2 * range }, (_, i) => {
    const place = { x: left - range + i, y };
    const cell = holds(grid, place.x, y) ? place : cellBehind(grid, place);
    return cell ? plane.get(cell.x, cell.y) : 0;
  });
  for (let x = 0; x < width; x++) {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * above[x + i];
    if (outcomes[sum] > 0) plane.set(left + x, y + 1, outcomes[sum]);
  }
}

/** Each step has a random stream of its own, so a run can be taken up anywhere. */
export function stepOpinions(plane: Plane, rule: VoterRule, seed: number): void {
  const { grid } = plane.layout;
  const { x: left, y: top, width, height } = centred(grid);
  const opinions = new Int32Array(width * height);
  for (let y = 0, i = 0; y < height; y++) for (let x = 0; x < width; x++) opinions[i++] = plane.get(left + x, top + y);
  const neighbourhood = createNeighbourhood({ shape: 'round', radius: rule.neighbourhood === 'moore' ? 1.5 : 1 });
  const border = grid.topology === 'P' ? 'reflect' : 'wrap';
  const random = new Random(seed, 1, plane.step++);
  stepVoters({ width, height, opinions }, { neighbourhood, update: 'asynchronous', border }, random);
  for (let y = 0, i = 0; y < height; y++) for (let x = 0; x < width; x++) plane.set(left + x, top + y, opinions[i++]);
}
