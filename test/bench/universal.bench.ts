import { hash } from '#core/numeric/random';
import { createRaster } from '#core/image/raster';
import { mixUniversal } from '#core/operations/mix/universal';
import { BASIC } from '../core/engines/universal/strings';
import { longestUnchecked } from './checkpoints';

/** Grain over waves, in colour. */
function texture(side, seed) {
  const raster = createRaster({ width: side, height: side }, { channels: 3, depth: 8 });
  for (let i = 0; i < raster.samples.length; i++) {
    const [x, y] = [Math.floor(i / 3) % side, Math.floor(i / 3 / side)];
    raster.samples[i] = 90 + 50 * Math.sin(x / 17 + y / 29) + (hash(seed, x, y, i % 3) & 63);
  }
  return raster;
}

const pair = (side) => [texture(side, 1), texture(side, 2)];

export default async (bench) => {
  const [small, large] = [pair(512), pair(2048)];
  const mix = (textures, parameters, options = {}) =>
    bench.time((run) => {
      const moved = { ratios: [50 + run, 50 - run], ...parameters };
      return bench.operate('mix.universal', { pictures: { textures }, parameters: moved });
    }, options);
  const slow = { runs: 3, warmUps: 0 };
  const thesis = { vectorSize: 8, phraseLength: 128, contextDepth: 6, layout: 'directions' };

  const fresh = await mix(small, {});
  bench.report('512x512 mix', fresh, 's', { atMost: 0.5 });
  const keyed = small.map((raster, i) => ({ ...raster, key: `texture ${i}` }));
  bench.report('512x512 mix, after moving a slider', await mix(keyed, {}), 's', { atMost: 0.5 });
  bench.report('512x512 mix, not smoothed', await mix(small, { smooth: false }), 's', { atMost: 0.5 });
  bench.report('512x512 mix, basic simulation', await mix(small, BASIC), 's', { atMost: 0.5 });
  bench.report("512x512 mix, all of the thesis's refinements", await mix(small, thesis), 's', { atMost: 1 });
  const sixteenfold = await mix(large, {}, slow);
  bench.report('2048x2048 mix', sixteenfold, 's');
  bench.report('its time per pixel, against 512x512', sixteenfold / 16 / fresh, 'times', { atMost: 1.5 });
  bench.report("2048x2048 mix, all of the thesis's refinements", await mix(large, thesis, slow), 's');
  bench.report('longest wait for a checkpoint', await longestUnchecked(mixUniversal, { textures: large }, {}), 'ms', {
    atMost: 200,
  });
};
