import { withMaps } from '#core/image/picture';
import { mixPatch } from '#core/operations/mix/patch';
import { drawSample } from '#core/generators/samples/index';
import { longestUnchecked } from './checkpoints';

const square = (side) => ({ width: side, height: side });

export default async (bench) => {
  const materials = (['stones', 'moss', 'sand', 'bricks'] as const).map((key) => ({ ...drawSample(key), key }));
  const plain = materials.map((material) => ({ ...withMaps(material, []), key: `plain ${material.key}` }));
  const pair = plain.slice(0, 2);
  const mix = (textures, parameters, seed = 1) =>
    bench.operate('mix.patch', {
      pictures: { textures },
      parameters: { size: square(1024), tile: 'both', ...parameters },
      seed,
    });
  const live = async (textures, change) =>
    1000 * (await bench.time((run) => mix(textures, change(run)), { runs: 21, warmUps: 10 }));
  const slide = (textures) => live(textures, (run) => ({ ratios: textures.map((_, k) => (k === 0 ? 30 + run : 50)) }));
  const fresh = (side, runs) => bench.time((run) => mix(pair, { size: square(side) }, run + 2), { runs, warmUps: 0 });

  bench.report('1024x1024, a ratio of two pictures moves', await slide(pair), 'ms', { atMost: 25 });
  bench.report('of two materials with three maps', await slide(materials.slice(0, 2)), 'ms', { atMost: 40 });
  bench.report('of four pictures', await slide(plain), 'ms', { atMost: 40 });
  bench.report('of eight pictures', await slide([...plain, ...plain]), 'ms');
  const reshaped = await live(pair, (run) => ({ clumpSize: 150 + run }));
  bench.report('the clump size moves', reshaped, 'ms');
  const stroke = (run) => ({ texture: 2, radius: 0.04, points: [0.2, 0.3 + run / 100].map((x) => ({ x, y: x })) });
  bench.report('a stroke is painted', await live(pair, (run) => ({ strokes: [stroke(run)] })), 'ms');
  const small = await fresh(1024, 3);
  bench.report('a new seed, which grows both textures', small, 's');
  bench.report('a new clump size against a new seed', reshaped / 1000 / small, 'times', { atMost: 0.4 });
  bench.report('time per pixel at 4096, against 1024', (await fresh(4096, 1)) / 16 / small, 'times', { atMost: 1.5 });
  const unchecked = await longestUnchecked(mixPatch, { textures: pair }, { size: square(4096), tile: 'both' });
  bench.report('longest wait for a checkpoint at 4096', unchecked, 'ms', { atMost: 200 });
};
