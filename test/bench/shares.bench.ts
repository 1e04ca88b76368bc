// How far a mix's shares are from those asked for. They are counted in the source map, not taken from the engine's
// report.
import { measureShares } from '#core/image/source-map';
import { Random } from '#core/numeric/random';
import { mixPatch } from '#core/operations/mix/patch';
import { mixUniversal } from '#core/operations/mix/universal';
import { quietWork } from '#core/runtime/work';
import { withMaps } from '#core/image/picture';
import { cropOf } from '../support/samples';

const NAMES = ['stones', 'moss', 'sand', 'bricks'];

/** The largest error of any share, in percentage points, over `trials` mixes of each number of textures. */
async function worstError(operation, side: number, trials: number, settingsOf: (random: Random) => object) {
  let worst = 0;
  for (let count = 2; count <= 8; count++) {
    for (let seed = 1; seed <= trials; seed++) {
      const random = new Random(seed, count);
      const textures = Array.from({ length: count }, (_, k) =>
        withMaps(cropOf(NAMES[(seed + k) % NAMES.length], 8 * k, 8 * k, side, side), []),
      );
      const ratios = textures.map(() => 1 + random.below(100));
      const parameters = operation.parameters.parse({ ratios, ...settingsOf(random) });
      const { drawing } = await operation.run({ textures }, parameters, { seed, work: quietWork });
      const total = ratios.reduce((sum, ratio) => sum + ratio);
      const errors = measureShares(drawing.map, count).map((share, k) => Math.abs(share - ratios[k] / total));
      worst = Math.max(worst, 100 * Math.max(...errors));
    }
  }
  return worst;
}

export default async (bench) => {
  const shape = (random) => ({ relief: random.unit(), roughness: random.unit(), clumpSize: 16 + random.below(200) });
  const target = { atMost: 0.1 };
  for (const side of [200, 448]) {
    bench.report(`Clumps, 70 mixes at ${side}x${side}`, await worstError(mixPatch, side, 10, shape), 'points', target);
  }
  bench.report('Shuffle, 7 mixes at 200x200', await worstError(mixUniversal, 200, 1, () => ({})), 'points', target);
};
