import { drawSample } from '#core/samples/index';
import { madeUpRule, simulate, TABLE_II } from '../core/learned/automata';

const RUNS = Number(process.env.MOTTLE_BENCH_RUNS ?? 500);
/** Enough to keep every worker busy. */
const AT_ONCE = 20;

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
  const learn = (picture, parameters = {}) =>
    pool.run('learn', { pictures: { samples: [picture] }, parameters, byThePaper: true });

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
    let started = 0;
    const repeat = async () => {
      while (started < RUNS) {
        const picture = simulate(rule, 512, 512, ++started);
        for (const criterion of ['adaptive', 'printed']) {
          const { rows, radius, probabilities } = await pool.run('learn', {
            pictures: { samples: [picture] },
            parameters: { ...upright, criterion },
            byThePaper: true,
            extras: { probabilities: criterion === 'adaptive' },
          });
          if (rows !== rule.rows || radius !== rule.radius) continue;
          right[criterion]++;
          probabilities?.forEach((chance, j) => (sums[j] += chance));
        }
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, repeat));
    const label = `Table I, rule ${i + 1} (${rule.rows}x${2 * rule.radius + 1}): size found`;
    bench.report(label, right.adaptive, `of ${RUNS}`, { atLeast: Math.floor((PAPER[i] * RUNS) / 500) });
    bench.note(`by the printed formula: ${right.printed}`);
    if (i < TABLE_II.length)
      bench.note(`mean chances: ${sums.map((sum) => (sum / right.adaptive).toFixed(5)).join(' ')}`);
  }
};
