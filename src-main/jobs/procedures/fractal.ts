import type { FractalKind } from '#core/generators/fractal/description';
import type { Inference } from '#core/generators/fractal/infer/infer';
import type { Ramp } from '#core/image/ramp';
import type { Raster } from '#core/image/raster';
import type { Work } from '#core/runtime/work';
import { convertProfile } from '../../codecs/profiles';

export async function convertFractal({ text, to }: { text: string; to: FractalKind }, work: Work) {
  return (await import('#core/generators/fractal/convert')).convertFractal(text, to, work.checkpoint);
}

export async function inferFractal({ raster, ...inference }: Inference & { raster: Raster }, work: Work) {
  // The colours go into a ramp, which is sRGB.
  const picture = raster.profile ? await convertProfile(raster, undefined) : raster;
  return (await import('#core/generators/fractal/infer/infer')).inferFractal(picture, inference, work);
}

export async function drawSymbols({ text, ramp, seed }: { text: string; ramp: Ramp; seed?: number }, work: Work) {
  return (await import('#core/generators/fractal/symbols')).drawSymbols(text, ramp, seed, work);
}
