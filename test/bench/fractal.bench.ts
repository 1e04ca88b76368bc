import { convertFractal } from '#core/generators/fractal/convert';
import { findPreset } from '#main/files/presets';

const TRIANGLES = 'expression\ncolour 1: [12]*0[12]*0.*';

export default async (bench) => {
  const draw = (parameters, options?) => bench.time(() => bench.operate('fractal.exact', { parameters }), options);
  const large = await draw({ text: TRIANGLES, depth: 12 });
  bench.report('4096x4096', large, 's', { atMost: 0.3 });
  const largest = await draw({ text: TRIANGLES, depth: 13 }, { runs: 3, warmUps: 0 });
  bench.report('8192x8192, its time per pixel against that', largest / 4 / large, 'times', { atMost: 1.5 });

  const zoomed = (digits) => draw({ text: TRIANGLES, depth: 10, zoom: '1'.repeat(digits) }, { runs: 21 });
  const [near, far] = [await zoomed(1), await zoomed(1000)];
  bench.report('a zoom of 1000 digits against one of 1, at 1024x1024', far / near, 'times', { atMost: 1.2 });

  const turtle = convertFractal(TRIANGLES, 'l-system', () => {});
  bench.report('4096x4096 as an L-system', await draw({ text: turtle, depth: 12 }, { runs: 3, warmUps: 1 }), 's');
  bench.report(
    'a preset, shaded at 1024x1024',
    await draw((await findPreset('fractal', 'double-triangles')).parameters),
    's',
  );

  const size = { width: 64, height: 64 };
  const tooComplex = {
    'a state explosion': { text: `expression\n.*0${'.'.repeat(40)}`, depth: 24, size },
    'a runaway L-system under a zoom': {
      text: 'l-system\nbase 2\nF -> [F][F][F]',
      depth: 12,
      zoom: '00000',
      shading: 1,
    },
  };
  for (const [name, parameters] of Object.entries(tooComplex)) {
    const refuse = () => bench.operate('fractal.exact', { parameters }).catch(() => {});
    bench.report(`refusing ${name}`, await bench.time(refuse, { runs: 3, warmUps: 0 }), 's', { atMost: 1 });
  }
};
