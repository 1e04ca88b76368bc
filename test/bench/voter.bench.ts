import { hash, hashUnit } from '#core/numeric/random';
import { createRaster } from '#core/image/raster';
import { healVoter } from '#core/operations/heal/voter';
import { quietWork } from '#core/runtime/work';
import { inBox, maskWhere } from '../support/pictures';

/** Mottled at three scales, so that the radius has to be searched for. */
function ground(width, height) {
  const raster = createRaster({ width, height }, { channels: 3, depth: 8 });
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    const tone = (hash(1, x >> 4, y >> 4) & 63) + (hash(2, x >> 1, y >> 1) & 127) + (hash(3, x, y) & 31);
    for (let c = 0; c < 3; c++) raster.samples[3 * i + c] = tone + (hash(c, x, y) & 15);
  }
  return raster;
}

/** On this thread, where the calls can be timed. */
async function longestSilence(photo, mask, parameters) {
  let [last, longest] = [performance.now(), 0];
  const checkpoint = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const work = { ...quietWork, checkpoint, progress: checkpoint };
  await healVoter.run({ photo, mask } as any, healVoter.parameters.parse(parameters), { seed: 1, work });
  checkpoint();
  return longest;
}

export default async (bench) => {
  const [small, medium, large] = [ground(548, 548), ground(1732, 1155), ground(6000, 4000)];
  const [first, second] = [inBox(20, 20, 40, 40), inBox(5900, 3900, 40, 40)];
  const cases = [
    ['160x160 hole', small, inBox(194, 194, 160, 160), {}, 0.5],
    ['160x160 hole, flat colour', small, inBox(194, 194, 160, 160), { clumps: 'colour' }, 0.5],
    ['500x500 hole in 24 megapixels', large, inBox(2000, 2000, 500, 500), {}, 3],
    ['two 40x40 holes in opposite corners of 24 megapixels', large, (x, y) => first(x, y) || second(x, y), {}, 0.5],
    ['2 megapixels extended by 512', medium, undefined, { extend: { left: 0, top: 0, right: 512, bottom: 0 } }, 5],
    ['99% of 2 megapixels missing', medium, (x, y) => hashUnit(4, x, y) < 0.99, {}, 5],
  ] as const;

  let silence = 0;
  for (const [label, photo, hole, parameters, atMost] of cases) {
    const mask = hole && maskWhere(photo.width, photo.height, hole);
    const request = { pictures: { photo: [photo] }, masks: mask ? { mask } : {}, parameters };
    const heal = (seed) => bench.operate('heal.voter', { ...request, seed });
    bench.report(label, await bench.time(heal, atMost < 1 ? {} : { runs: 3, warmUps: 0 }), 's', { atMost });
    silence = Math.max(silence, await longestSilence(photo, mask, parameters));
  }
  bench.report('longest wait for a checkpoint', silence, 'ms', { atMost: 200 });
};
