import { availableParallelism } from 'node:os';
import { drawSample } from '#core/generators/samples/index';
import { madeUpRule, simulate, TABLE_II } from '../core/engines/learned/automata';

const RUNS = 500;
/** Enough to keep every worker busy. */
const AT_ONCE = 2 * availableParallelism();

/** Table I. The paper prints only its first two rules, so the others are made up, in its sizes. */
const RULES = [
  ...TABLE_II,
  ...[madeUpRule(1, 2, 3), madeUpRule(1, 2, 4)],
  ...[madeUpRule(2, 1, 5), madeUpRule(2, 1, 6)],
  ...[madeUpRule(2, 2, 7), madeUpRule(2, 2, 8)],
];
const PAPER = [497, 500, 500, 500, 500, 500, 500, 500];

export default async (bench) => {
  const pool = await bench.pool();
  const learn = (picture, parameters = {}, extras = {}) =>
    pool.run('learn', { pictures: { samples: [picture] }, parameters, byThePaper: true, extras });

  const pattern = simulate(TABLE_II[0], 512);
  const upright = { direction: 'down' };
  bench.report('fit of 512x512, nine sizes', await bench.time(() => learn(pattern, upright)), 's', { atMost: 0.2 });
  bench.report('the same in four directions', await bench.time(() => learn(pattern)), 's', { atMost: 0.3 });

  const pictures = { samples: [drawSample('stones')] };
  const grow = (side) => (seed) =>
    bench.operate('grow.learned', { pictures, seed, parameters: { size: { width: side, height: side } } });
  const small = await bench.time(grow(512), { runs: 3, warmUps: 1 });
  bench.report('a material learned and grown to 512x512', small, 's', { atMost: 1.5 });
  const large = await bench.time(grow(2048), { runs: 1, warmUps: 0 });
  bench.report('2048x2048 over 512x512', large / small, 'times', { atMost: 16 });

  for (const [i, rule] of RULES.entries()) {
    const right = { adaptive: 0, printed: 0 };
    const sums = rule.chances.map(() => 0);
    const isRight = ({ rows, radius }) => rows === rule.rows && radius === rule.radius;
    let started = 0;
    const repeat = async () => {
      while (started < RUNS) {
        const picture = simulate(rule, 512, 512, ++started);
        const found = await learn(picture, upright, { probabilities: true });
        if (isRight(found)) {
          right.adaptive++;
          found.probabilities.forEach((chance, j) => (sums[j] += chance));
        }
        // Only the scores are wanted, so the cheapest rule is asked for.
        const { scores } = await learn(picture, { ...upright, criterion: 'printed', rows: 1, radius: 1 });
        if (isRight(scores.reduce((best, score) => (score.bits < best.bits ? score : best)))) right.printed++;
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, repeat));
    const label = `Table I, rule ${i + 1} (${rule.rows}x${2 * rule.radius + 1}): size found`;
    bench.report(label, right.adaptive, `of ${RUNS}`, { atLeast: PAPER[i] });
    bench.note(`by the printed formula: ${right.printed}`);
    if (i < TABLE_II.length)
      bench.note(`mean chances: ${sums.map((sum) => (sum / right.adaptive).toFixed(5)).join(' ')}`);
  }
};
