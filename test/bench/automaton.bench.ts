import { spawnSync } from 'node:child_process';
import { rleOf } from '#core/generators/automata/census';
import { askGolly, FAMILIES, randomCase } from '../core/generators/automata/golly';
import { cellsAfter, run } from '../core/generators/automata/support';

const size = { width: 1024, height: 1024 };
const STEPS = 1000;

export default async (bench) => {
  const pace = async (parameters) => {
    const seconds = await bench.time(() => bench.operate('automaton.cells', { parameters }), { runs: 3, warmUps: 1 });
    return parameters.steps / seconds;
  };
  const life = await pace({ size, steps: STEPS });
  bench.report('Life on a 1024x1024 torus, from random cells', life, 'steps/s', { atLeast: 500 });
  bench.report('the same, coloured by age', await pace({ size, steps: STEPS, colourBy: 'age' }), 'steps/s');
  bench.report('Day and Night', await pace({ size, steps: STEPS, rule: 'DayAndNight' }), 'steps/s', { atLeast: 500 });
  bench.report('Star Wars, with four states', await pace({ size, steps: 100, rule: 'StarWars' }), 'steps/s');
  bench.report("Bosco's rule, of range 5", await pace({ size, steps: 100, rule: 'Bosco' }), 'steps/s');

  if (spawnSync('bgolly').error) return bench.note('bgolly is not installed, so nothing is compared with it.');
  const soup = { family: 'life', cells: rleOf(run({ size, steps: 0 })), steps: STEPS };
  const ends = new Set();
  const once = { runs: 1, warmUps: 0 };
  const golly = await bench.time(() => ends.add(askGolly(soup)), once);
  const own = await bench.time(() => ends.add(cellsAfter({ cells: soup.cells, steps: STEPS })), once);
  bench.report("speed over bgolly's QuickLife on that torus, from RLE to RLE", golly / own, 'times');
  const cases = FAMILIES.flatMap((family) => Array.from({ length: 40 }, (_, i) => randomCase(family, 1000 + i, 100)));
  const differing = cases.filter(
    ({ family, ...parameters }) => askGolly({ family, ...parameters }) !== cellsAfter(parameters),
  );
  bench.report(`results that differ from bgolly's, of ${cases.length + 1}`, differing.length + ends.size - 1, '', {
    atMost: 0,
  });
};
