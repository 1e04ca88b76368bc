import { hash } from '#core/numeric/random';
import { createRaster } from '#core/image/raster';
import { evenLight } from '#core/operations/even/light';
import { growSpectral } from '#core/operations/grow/spectral';
import { materialRelief } from '#core/operations/material/relief';
import { rectifyCorners } from '#core/operations/rectify/corners';
import { longestUnchecked } from './checkpoints';

function grain(side) {
  const raster = createRaster({ width: side, height: side }, { channels: 3, depth: 8 });
  for (let i = 0; i < raster.samples.length; i++) raster.samples[i] = 90 + (hash(1, i) & 63);
  return raster;
}

const square = (side) => ({ size: { width: side, height: side } });

export default async (bench) => {
  const [small, large] = [grain(512), grain(4096)];
  const grow = (side, options) =>
    bench.time(
      () => bench.operate('grow.spectral', { pictures: { samples: [small] }, parameters: square(side) }),
      options,
    );
  bench.report('512x512', await grow(512, { runs: 3 }), 's');
  const once = { runs: 1, warmUps: 0 };
  const [middling, largest] = [await grow(2048, once), await grow(8192, once)];
  bench.report('8192x8192', largest, 's');
  bench.report('its time per pixel, against 2048x2048', largest / 16 / middling, 'times', { atMost: 1.5 });
  bench.report('peak memory', process.resourceUsage().maxRSS / 2 ** 20, 'GiB', { atMost: 2 });

  for (const [operation, inputs, parameters] of [
    [growSpectral, { samples: [large] }, square(2048)],
    [evenLight, { picture: large }, {}],
    [materialRelief, { picture: large }, {}],
    [rectifyCorners, { picture: large }, square(64)],
  ] as const) {
    const wait = await longestUnchecked(operation, inputs, parameters);
    bench.report(`${operation.id} of 4096x4096, longest wait for a checkpoint`, wait, 'ms', { atMost: 200 });
  }
};
