// How long a thread stays busy after Cancel, at the worst of several moments in a large job.
import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATIONS } from '#core/operations/list';
import { taskOf } from '#core/operations/operation';
import { drawSample } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { inBox, maskWhere, noise } from '../support/pictures';

export default async function (bench) {
  const pool = await bench.pool(1);
  const [stones, moss] = [await drawSample('stones', quietWork), await drawSample('moss', quietWork)];
  const size = { width: 2048, height: 2048 };
  const large = await pool.run('resize', { raster: stones, size });
  const trifle = { operation: 'crop.box', pictures: { picture: [noise(1, 1)] }, masks: {}, parameters: {}, seed: 1 };

  for (const { id, inputs, parameters: schema } of OPERATIONS) {
    const [name, port]: [string, any] | [] = Object.entries(inputs)[0] ?? [];
    const textures = [stones, moss].slice(0, taskOf(id) === 'mix' ? 2 : 1);
    const pictures = name ? { [name]: port.kind === 'picture' ? [large] : textures } : {};
    const masks = taskOf(id) === 'heal' ? { mask: maskWhere(2048, 2048, inBox(600, 600, 800, 800)) } : {};
    const parameters = 'size' in schema.shape ? { size } : {};
    const start = (seed, signal?) =>
      pool.run('operate', { operation: id, pictures, masks, parameters, seed }, { signal });
    const whole = await bench.time((run) => start(run), { runs: 1, warmUps: 0 });
    let worst = 0;
    for (const [run, share] of [0.03, 0.15, 0.35, 0.55, 0.75].entries()) {
      const controller = new AbortController();
      start(1 + run, controller.signal).catch(() => {});
      await sleep(1000 * share * whole);
      controller.abort();
      worst = Math.max(worst, await bench.time(() => pool.run('operate', trifle), { runs: 1, warmUps: 0 }));
    }
    bench.report(`${id}, a job of ${whole.toFixed(1)} s, frees its thread after`, 1000 * worst, 'ms', { atMost: 200 });
  }
}
