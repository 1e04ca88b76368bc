import { settingsOf } from '#core/operations/graph/kinds/index';
import { preset, PRESETS, square } from '../core/generators/signal/support';

/** The median seconds from a new value of a slider to the picture, in the warm pool. */
function follow(bench, name, { node, setting, usual }) {
  const { kind } = preset(name).graph.nodes.find(({ id }) => id === node);
  const takes = (value) => settingsOf(kind).safeParse({ [setting]: value }).success;
  const nudged = (run) => [usual * (1 - run / 100) - run / 1e5, usual - run].find(takes);
  const redraw = (run) =>
    bench.operate('graph.nodes', { parameters: preset(name, {}, { [`${node}.${setting}`]: nudged(run) }) });
  return bench.time(redraw, { runs: 3, warmUps: 1 });
}

export default async (bench) => {
  const slowest = [];
  for (const name of PRESETS) {
    const times = [];
    for (const slider of preset(name).graph.sliders.filter(({ usual }) => typeof usual === 'number'))
      times.push(await follow(bench, name, slider));
    slowest.push({ name, ms: 1000 * Math.max(...times) });
  }
  slowest.sort((a, b) => a.ms - b.ms);
  bench.report("512x512, a preset's slowest slider, median of the presets", slowest[slowest.length >> 1].ms, 'ms');
  bench.report(`the slowest of all, in ${slowest.at(-1).name}`, slowest.at(-1).ms, 'ms');
  bench.note(
    `${slowest.filter(({ ms }) => ms <= 100).length} of ${slowest.length} presets follow every slider within 100 ms`,
  );

  const marble = (side, seed, settings = {}) =>
    bench.operate('graph.nodes', { parameters: preset('marble', square(side), settings), seed });
  const whole = await bench.time((run) => marble(1024, 10 + run));
  const late = await bench.time((run) => marble(1024, 16, { 'ground.gain': 0.5 + run / 100 }));
  bench.report('an edit near the result, against drawing all', late / whole, 'times', { atMost: 0.5 });
  const large = await bench.time(() => marble(4096, 1), { runs: 1, warmUps: 0 });
  bench.report('4096x4096', large, 's');
  bench.report('its time per pixel, against 1024x1024', large / 16 / whole, 'times', { atMost: 2 });
};
