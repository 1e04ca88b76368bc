import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { stepVoters } from '#core/generators/automata/voters/step';
import { createNeighbourhood } from '#core/generators/automata/voters/neighbourhood';
import { CoalescingWalks } from '#core/engines/voter/coalescing-walks';
import { grid } from '../../../support/pictures';

const hole = grid`
  # # # . #
  # # # # #
  . # # # #
  # # # # .`;
const everyCell = Int32Array.from(hole.samples.keys());
const cells = everyCell.filter((cell) => hole.samples[cell]);
const RUNS = 4000;

function forwards(rule, steps, random) {
  const grid = { ...hole, opinions: everyCell.slice(), fixed: hole.samples.map((marked) => Number(!marked)) };
  for (let step = 0; step < steps; step++) stepVoters(grid, rule, random);
  return grid.opinions;
}

function backwards({ neighbourhood, ...rule }, steps, random) {
  const opinions = everyCell.slice();
  const model = { ...rule, hole, neighbourhoods: [neighbourhood], neighbourhoodIds: new Uint16Array(1) } as any;
  const onResolve = (cell, origin) => void (opinions[cell] = origin);
  const walk = new CoalescingWalks(model, cells, random, onResolve, () => {});
  // A few moves at a time, so that steps are interrupted.
  while (walk.live > 0 && walk.steps < steps) walk.advance(7, steps);
  walk.resolveRemaining();
  return opinions;
}

/** For each pair of cells, known ones included, how often they agree. */
function agreement(run, rule, steps) {
  const random = new Random(1);
  const fractions = new Float64Array(everyCell.length ** 2);
  for (let i = 0; i < RUNS; i++) {
    const opinions = run(rule, steps, random);
    for (let pair = 0; pair < fractions.length; pair++) {
      if (opinions[pair % opinions.length] === opinions[(pair / opinions.length) | 0]) fractions[pair] += 1 / RUNS;
    }
  }
  return fractions;
}

const gap = (a, b) => Math.max(...a.map((fraction, i) => Math.abs(fraction - b[i])));
const ruleOf = (update, border, outline) => ({ update, border, neighbourhood: createNeighbourhood(outline) });
// Four standard errors of the difference of two proportions.
const CHANCE = 4 * Math.sqrt(0.5 / RUNS);

test.each([
  ['asynchronous', 'reflect', { shape: 'round', radius: 1.5 }, 100],
  ['asynchronous', 'wrap', { shape: 'round', radius: 1 }, 100],
  ['asynchronous', 'reflect', { shape: 'gaussian', radius: 2, stretch: 3, direction: 30 }, 200],
  ['synchronous', 'wrap', { shape: 'round', radius: 1 }, 100],
  ['synchronous', 'reflect', { shape: 'square', radius: 2 }, 3],
])('walking backwards gives what the automaton does: %s, %s, %o, %i steps', (update, border, outline, steps) => {
  const rule = ruleOf(update, border, outline);
  expect(gap(agreement(backwards, rule, steps), agreement(forwards, rule, steps))).toBeLessThan(CHANCE);
});

test('that comparison tells one update and one border from the other', () => {
  const fractions = (update, border) =>
    agreement(backwards, ruleOf(update, border, { shape: 'round', radius: 1 }), 100);
  expect(gap(fractions('synchronous', 'wrap'), fractions('asynchronous', 'wrap'))).toBeGreaterThan(2 * CHANCE);
  expect(gap(fractions('asynchronous', 'wrap'), fractions('asynchronous', 'reflect'))).toBeGreaterThan(2 * CHANCE);
});
